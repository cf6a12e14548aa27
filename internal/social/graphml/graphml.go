// Package graphml reads GraphML as igraph, Gephi, NetworkX and yEd write it. A
// node is a person, an edge a contact, and an edge's weight a rating.
package graphml

import (
	"encoding/xml"
	"errors"
	"io"
	"regexp"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/textfile"
)

const (
	maxDepth     = 64
	maxHeadBytes = 64 << 10
)

var opening = regexp.MustCompile(`(?s)^(\s|<\?.*?\?>|<!--.*?-->|<!DOCTYPE[^\[>]*(\[.*?\]\s*)?>)*<([\w.-]+:)?graphml[\s>/]`)

// Is reports whether text is XML whose root is graphml.
func Is(text []byte) bool { return opening.Match(text[:min(len(text), maxHeadBytes)]) }

// Graph is the content of a file.
type Graph struct {
	Book *book.Book
	// Undirected is set where every edge goes both ways.
	Undirected bool
}

type parser struct {
	file    string
	decoder *xml.Decoder
	depth   int
	keys    keys
	nodes   []node
	byID    map[string]int
	edges   []edge
	skipped []error
}

// Parse reads text as [textfile.Read] returns it. Weights follow the options as
// those of an edge list do, except that a file whose weights need a scale, and
// have none, gives contacts without ratings.
func Parse(name string, text []byte, options edgelist.Options) (*Graph, error) {
	p := parser{file: name, keys: keys{roles: map[string]role{}}, byID: map[string]int{}}
	if err := p.open(text); err != nil {
		return nil, err
	}
	if err := p.document(); err != nil {
		return nil, err
	}
	return p.graph(options)
}

func (p *parser) document() error {
	roots := 0
	err := p.content(func(root xml.StartElement) error {
		if roots++; root.Name.Local != "graphml" || roots > 1 {
			return p.errorf("GraphML has one <graphml> at the top, and here is <%.60s>", root.Name.Local)
		}
		return p.content(func(child xml.StartElement) error {
			switch child.Name.Local {
			case "key":
				return p.key(child)
			case "graph":
				return p.readGraph(child, book.Nobody)
			}
			return p.skip()
		}, nil)
	}, nil)
	if errors.Is(err, io.EOF) {
		return nil
	}
	return err
}

// content reads to the end of the open element. The function must read each
// child to its end. The element's own text goes to text, unless that is nil.
func (p *parser) content(child func(xml.StartElement) error, text *strings.Builder) error {
	if p.depth++; p.depth > maxDepth {
		return p.errorf("elements are nested more than %d deep", maxDepth)
	}
	for {
		token, err := p.decoder.Token()
		if syntax, ok := errors.AsType[*xml.SyntaxError](err); ok {
			return textfile.Errorf(p.file, syntax.Line, "not valid XML: %.200s", syntax.Msg)
		} else if err != nil {
			return p.errorf("not valid XML: %w", err)
		}
		switch token := token.(type) {
		case xml.StartElement:
			if err := child(token); err != nil {
				return err
			}
		case xml.EndElement:
			p.depth--
			return nil
		case xml.CharData:
			if text != nil {
				text.Write(token)
			}
		case xml.Directive:
			if strings.Contains(string(token), "ENTITY") {
				return p.errorf("declares XML entities, which Kith does not read in GraphML")
			}
		}
	}
}

func (p *parser) skip() error {
	return p.content(func(xml.StartElement) error { return p.skip() }, nil)
}

func (p *parser) line() int {
	line, _ := p.decoder.InputPos()
	return line
}

func (p *parser) errorf(format string, args ...any) error {
	return textfile.Errorf(p.file, p.line(), format, args...)
}

func (p *parser) note(line int, format string, args ...any) {
	p.skipped = append(p.skipped, textfile.Errorf(p.file, line, format, args...))
}

func attribute(element xml.StartElement, name string) string {
	for _, a := range element.Attr {
		if a.Name.Local == name && a.Name.Space != "xmlns" {
			return strings.TrimSpace(a.Value)
		}
	}
	return ""
}
