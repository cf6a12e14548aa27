package netfile

import (
	"bufio"
	"fmt"
	"io"
	"maps"
	"slices"
	"unicode/utf8"

	"github.com/kith-trust/kith/trust"
)

// WriteYAML writes a network that [Read] gives back, if it is valid. Keys are
// sorted, lists keep their order, and a grant without conditions takes one line.
// A file has no place for a grant's Pending and Unvouched, so those are left out.
func WriteYAML(w io.Writer, network trust.Network) error {
	p := printer{Writer: bufio.NewWriter(w), quote: quoteYAML}
	if len(network.Groups) > 0 {
		p.yamlEntry("groups", encodeMap(network.Groups, encodeWords), 0)
	}
	if len(network.People) == 0 {
		p.put("people: {}\n")
		return p.finish()
	}
	p.put("people:\n")
	for _, name := range slices.Sorted(maps.Keys(network.People)) {
		p.indent(1)
		p.yamlEntry(name, encodePerson(network.People[name]), 1)
	}
	return p.finish()
}

// WriteJSON is as [WriteYAML], in JSON.
func WriteJSON(w io.Writer, network trust.Network) error {
	p := printer{Writer: bufio.NewWriter(w), quote: quoteJSON}
	p.put("{\n")
	if len(network.Groups) > 0 {
		p.jsonEntry("groups", encodeMap(network.Groups, encodeWords), 1)
		p.put(",\n")
	}
	p.put(`  "people": {`)
	separator := "\n"
	for _, name := range slices.Sorted(maps.Keys(network.People)) {
		p.put(separator)
		p.jsonEntry(name, encodePerson(network.People[name]), 2)
		separator = ",\n"
	}
	if len(network.People) > 0 {
		p.put("\n  ")
	}
	p.put("}\n}\n")
	return p.finish()
}

// printer writes trees. It is given one person at a time, since the libraries'
// encoders would hold a whole network's tree in memory.
type printer struct {
	*bufio.Writer
	quote func(string) string
	err   error
}

func (p *printer) put(s string) {
	if p.err == nil {
		_, p.err = p.WriteString(s)
	}
}

func (p *printer) finish() error {
	if p.err != nil {
		return p.err
	}
	return p.Flush()
}

func (p *printer) indent(depth int) {
	for range depth {
		p.put("  ")
	}
}

func (p *printer) text(s string) {
	if !utf8.ValidString(s) && p.err == nil {
		p.err = fmt.Errorf("cannot write %.80q, which is not UTF-8", s)
	}
	p.put(p.quote(s))
}

func (n node) fitsLine() bool { return n.inline || len(n.items) == 0 }

func (n node) brackets() (opening, closing string) {
	if n.kind == list {
		return "[", "]"
	}
	return "{", "}"
}

// inline writes a value on one line, which YAML and JSON do alike.
func (p *printer) inline(n node) {
	switch n.kind {
	case text:
		p.text(n.text)
	case literal:
		p.put(n.text)
	default:
		opening, closing := n.brackets()
		p.put(opening)
		for i, item := range n.items {
			if n.kind == mapping && i%2 == 1 {
				p.put(": ")
			} else if i > 0 {
				p.put(", ")
			}
			p.inline(item)
		}
		p.put(closing)
	}
}
