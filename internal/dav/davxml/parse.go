package davxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"io"
	"slices"
	"strings"
)

const (
	maxDepth    = 32
	maxElements = 50_000
	maxAttrs    = 32
	maxName     = 256 // an answer repeats names and namespaces

	xmlSpace   = "http://www.w3.org/XML/1998/namespace"
	xmlnsSpace = "http://www.w3.org/2000/xmlns/"
)

// The reasons for which [Parse] refuses a body. None quotes it.
var (
	ErrMalformed = errors.New("the body is not well-formed XML in UTF-8")
	errDoctype   = errors.New("XML with a DOCTYPE or entities is not accepted")
	ErrTooLarge  = errors.New("the XML nests too deep, or has too many elements or attributes, or too long a name")
)

// Parse returns the root of a document.
func Parse(body []byte) (*Element, error) {
	decoder := xml.NewDecoder(bytes.NewReader(bytes.TrimPrefix(body, []byte("\uFEFF"))))
	document := new(Element)
	p := parser{open: []*Element{document}, declared: map[string]bool{"": true}}
	for {
		token, err := decoder.Token()
		if errors.Is(err, io.EOF) && len(document.Children) == 1 && isBlank(document.head) && isBlank(document.Children[0].tail) {
			return document.Children[0], nil
		}
		if err != nil {
			return nil, ErrMalformed
		}
		if err := p.take(token); err != nil {
			return nil, err
		}
	}
}

func isBlank(text []byte) bool { return len(bytes.TrimSpace(text)) == 0 }

type parser struct {
	open     []*Element
	elements int
	// declared tells namespaces from unknown prefixes, which encoding/xml passes off as such.
	declared map[string]bool
}

func (p *parser) take(token xml.Token) error {
	parent := p.open[len(p.open)-1]
	switch t := token.(type) {
	case xml.Directive:
		return errDoctype
	case xml.StartElement:
		if p.elements++; p.elements > maxElements || len(p.open) > maxDepth || len(t.Attr) > maxAttrs {
			return ErrTooLarge
		}
		e, err := p.element(t)
		parent.Children, p.open = append(parent.Children, e), append(p.open, e)
		return err
	case xml.EndElement:
		p.open = p.open[:len(p.open)-1]
	case xml.CharData:
		text := &parent.head
		if n := len(parent.Children); n > 0 {
			text = &parent.Children[n-1].tail
		}
		*text = append(*text, t...)
	}
	return nil
}

func (p *parser) element(start xml.StartElement) (*Element, error) {
	e := &Element{Name: Name(start.Name)}
	for _, a := range start.Attr {
		name, prefixed := Name(a.Name), a.Name.Space == "xmlns"
		switch {
		case prefixed && a.Value == "", slices.ContainsFunc(e.attrs, func(b attr) bool { return b.name == name }):
			return nil, ErrMalformed
		case prefixed, name == Name{Local: "xmlns"}:
			p.declared[a.Value] = a.Value != xmlSpace && a.Value != xmlnsSpace && a.Value != "xmlns"
		default:
			e.attrs = append(e.attrs, attr{name, a.Value})
		}
	}
	for _, a := range e.attrs {
		if a.name.Space == xmlSpace {
			a.name.Space = ""
		}
		if err := p.check(a.name); err != nil {
			return nil, err
		}
	}
	return e, p.check(e.Name)
}

// check refuses a name that could not be written back.
func (p *parser) check(name Name) error {
	if len(name.Space) > maxName || len(name.Local) > maxName {
		return ErrTooLarge
	}
	if !p.declared[name.Space] || strings.Contains(name.Local, ":") || !startsAName(name.Local) {
		return ErrMalformed
	}
	return nil
}

// startsAName is for what follows a prefix, where encoding/xml also takes a digit.
func startsAName(local string) bool {
	if first := local[0] | 0x20; 'a' <= first && first <= 'z' {
		return true
	}
	_, err := xml.NewDecoder(strings.NewReader("<" + local + "/>")).RawToken()
	return err == nil
}
