package edgelist

import (
	"cmp"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/level"
)

func (p *parser) readEdge(fields []string) error {
	if p.header.repeats(fields) {
		return nil
	}
	if err := p.checkShape(fields); err != nil {
		return err
	}
	value, err := p.readWeight(fields)
	if err != nil {
		return err
	}
	known := len(p.names)
	from, err := p.id(fields[p.header.at[source]])
	if err != nil {
		return err
	}
	to, err := p.id(fields[p.header.at[target]])
	if err != nil {
		return err
	}
	if len(p.names) > known && classify(p.names[from]).sure && classify(p.names[to]).sure {
		return p.errorf("this looks like a header: keep just one, at the top, with a source and a target column")
	}
	if from != to {
		p.edges = append(p.edges, edge{from: from, link: link{to: to, value: value}})
	}
	return nil
}

func (p *parser) checkShape(fields []string) error {
	h := &p.header
	if fieldAt(fields, h.at[source]) == "" || fieldAt(fields, h.at[target]) == "" {
		if p.rowLine == p.firstLine && h.line == 0 {
			return p.errorf("%w: %.60q is not two names; if it is a title, start it with #", ErrNotEdges, strings.Join(fields, string(p.separator)))
		}
		return p.errorf("an edge needs two names with %s between, and %.60q lacks one; if it is no edge, start it with #",
			separatorNames[p.separator], strings.Join(fields, string(p.separator)))
	}
	if h.line == 0 {
		if p.separator == ',' && fieldAt(fields, 2) == "0" && isDigits(fieldAt(fields, 3)) && len(fields[3]) <= 6 {
			return p.errorf("0,%s may be one weight or two columns: write 0.%[1]s, or %s", fields[3], headerAdvice)
		}
		return nil
	}
	// A last column of notes or times may hold the separator; no other can.
	if last := len(h.names) - 1; len(fields) > len(h.names) && (p.separator != spaces || slices.Contains(h.at[:], last)) {
		return p.errorf("the row has %d fields and the header %d: put quotes around a field that holds %s", len(fields), len(h.names), separatorNames[p.separator])
	}
	if h.at[weight] < 0 && !p.options.Weight.given {
		for _, i := range h.unknown {
			if isNumber(fieldAt(fields, i)) {
				return textfile.Errorf(p.file, h.line, "the column %.60q holds numbers: call it weight if they are weights, or give --weight 1 if not", h.names[i])
			}
		}
	}
	return nil
}

var separatorNames = map[byte]string{'\t': "a tab", ';': "a semicolon", '|': "a |", ',': "a comma", spaces: "a space"}

func (p *parser) readWeight(fields []string) (level.Value, error) {
	text := fieldAt(fields, p.header.at[weight])
	if strings.HasPrefix(text, "{") {
		text = attributeWeight(text)
	}
	switch {
	case text == "" && p.header.line > 0 && p.header.at[weight] >= 0:
		return 0, p.errorf("the row has no weight: fill it in, with 0 for no trust")
	case text == "":
		p.bareLine = cmp.Or(p.bareLine, p.rowLine)
	default:
		p.weightedLine = cmp.Or(p.weightedLine, p.rowLine)
	}
	value := level.One
	if text != "" {
		var err error
		if value, err = p.weigher.Value(text, p.rowLine); err != nil {
			return 0, p.weightError(err)
		}
	}
	if p.bareLine > 0 && p.weightedLine > 0 {
		return 0, textfile.Errorf(p.file, p.bareLine, "the row has no weight, but line %d has one: give every edge a weight, or none; a title starts with #", p.weightedLine)
	}
	return value, nil
}

func (p *parser) weightError(err error) error {
	switch {
	case p.header.line > 0:
		return p.errorf("%w", err)
	case p.rowLine == p.firstLine:
		return p.errorf("%w: %w; start a title with #, or %s", ErrNotEdges, err, headerAdvice)
	case p.separator == spaces:
		return p.errorf("%w; a name with a space needs quotes", err)
	default:
		return p.errorf("%w", err)
	}
}
