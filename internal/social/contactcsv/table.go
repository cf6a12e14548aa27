package contactcsv

import (
	"errors"
	"fmt"
	"slices"
	"strings"
)

// maxColumns is that of a spreadsheet.
const maxColumns = 16384

// table reads rows of cells. Package encoding/csv either refuses a quote in a
// name or lets an open quote swallow the rest of the file, and knows no CR.
type table struct {
	rest      string
	separator byte
	breaks    int // line breaks passed
	cells     []string
}

// row is valid until the next is read.
type row struct {
	line  int
	text  string
	cells []string // trimmed, and without empty ones at the end
	// width counts the empty cells too.
	width int
	// unended marks a last row without a line break.
	unended bool
}

// next returns the next row that is not empty, or one without cells at the end.
func (t *table) next() (r row, err error) {
	for t.rest != "" && len(r.cells) == 0 {
		start := t.rest
		r, t.cells = row{line: t.breaks + 1}, t.cells[:0]
		for more := true; more; r.width++ {
			var cell string
			if cell, err = t.readCell(); err != nil {
				return r, err
			}
			if r.width == maxColumns {
				return r, fmt.Errorf("the row has more than %d cells", maxColumns)
			}
			if t.cells = append(t.cells, strings.TrimSpace(cell)); t.cells[r.width] != "" {
				r.cells = t.cells
			}
			t.rest, more = strings.CutPrefix(t.rest, string(t.separator))
		}
		r.text, r.unended = start[:len(start)-len(t.rest)], t.rest == ""
		if t.rest != "" {
			t.rest = t.rest[crlfPrefix(t.rest)+1:]
			t.breaks++
		}
		if len(r.cells) > 0 { // files that were joined have a byte-order mark in the middle
			r.cells[0] = strings.Trim(r.cells[0], "\uFEFF\x1a")
			if !slices.ContainsFunc(r.cells, func(cell string) bool { return cell != "" }) {
				r.cells = nil
			}
		}
	}
	return r, nil
}

// crlfPrefix counts the CRs before the LF of a line break.
func crlfPrefix(text string) int {
	switch {
	case strings.HasPrefix(text, "\r\n"):
		return 1
	case strings.HasPrefix(text, "\r\r\n"): // CRLF that was converted once more
		return 2
	}
	return 0
}

func (t *table) readCell() (string, error) {
	quoted, isQuoted := strings.CutPrefix(strings.TrimLeft(t.rest, " \uFEFF"), `"`)
	if !isQuoted {
		return t.readPlain(), nil
	}
	end := closingQuote(quoted)
	if end < 0 {
		return "", errors.New("a quote opens in this row and never closes: the file may be cut short")
	}
	cell, whole := quoted[:end], t.rest
	t.rest = quoted[end+1:]
	breaks := strings.Count(cell, "\n")
	if breaks == 0 {
		breaks = strings.Count(cell, "\r")
	}
	if stray := t.readPlain(); strings.TrimSpace(stray) != "" {
		if breaks > 0 || strings.IndexByte(cell, t.separator) >= 0 {
			return "", errors.New(`text follows a closing quote: quote the whole cell, and write "" for a quote inside it`)
		}
		return whole[:len(whole)-len(t.rest)], nil // as in "Bob" Smith
	}
	t.breaks += breaks
	return strings.ReplaceAll(cell, `""`, `"`), nil
}

func (t *table) readPlain() (cell string) {
	end := 0
	for end < len(t.rest) && t.rest[end] != t.separator && t.rest[end] != '\n' && t.rest[end] != '\r' {
		end++
	}
	cell, t.rest = t.rest[:end], t.rest[end:]
	return cell
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
