package rdfxml

import (
	"bytes"
	"encoding/xml"
	"errors"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

// parser follows the grammar of the RDF/XML recommendation, section 7.2.
type parser struct {
	reader
	ids map[string]bool
}

func (p *parser) document() {
	roots := 0
	p.children(func(root *element) {
		switch roots++; {
		case roots > 1:
			p.fail(root.line, "damaged XML: <%.80s> comes after the root element's end", written(root.Name))
		case p.namespace(root.Name.Space)+root.Name.Local == rdf.NS+"RDF":
			p.children(func(e *element) { p.node(e, func(rdf.Term) {}) })
		case root.Name.Local == "RDF":
			p.fail(root.line, "<%.80s> must be in the namespace %s", written(root.Name), rdf.NS)
		default:
			p.node(root, func(rdf.Term) {})
		}
	})
	if roots == 0 {
		p.fail(p.line, "there is no XML element")
	}
}

// children reads to the end of an element that may hold only elements.
func (p *parser) children(read func(*element)) {
	for token := p.next(); token != nil; token = p.next() {
		switch token := token.(type) {
		case *element:
			read(token)
		case xml.CharData:
			if text := bytes.TrimLeft(token, space); len(text) > 0 {
				line := p.line + bytes.Count(token[:len(token)-len(text)], []byte("\n"))
				p.fault(line, "the text %.20q stands where an element belongs", bytes.TrimRight(text, space))
			}
		}
	}
}

// refuse passes over an element whose start tag is at fault.
func (p *parser) refuse(e *element, why error) {
	if p.out.Err == nil {
		p.fault(e.line, "<%.80s> %w", written(e.Name), why)
	}
	p.skip()
}

// node passes its subject to link before it reads the properties, and not at
// all if it is skipped.
func (p *parser) node(e *element, link func(rdf.Term)) {
	t, err := p.readTag(e, "li", "ID", "about", "nodeID")
	if err == nil && len(t.syntax) > 1 {
		err = errors.New("may have only one of rdf:ID, rdf:about and rdf:nodeID")
	}
	if err != nil {
		p.refuse(e, err)
		return
	}
	subject := p.subject(t, "about")
	if t.has("ID") {
		subject = p.id(t)
	}
	link(subject)
	if t.iri != rdf.NS+"Description" {
		p.out.Add(subject, rdf.Type, rdf.NewIRI(t.iri), t.line)
	}
	p.stateAttributes(subject, t)
	p.properties(subject)
}

// subject returns the node that t names in rdf:nodeID or iriAttribute, or a new one.
func (p *parser) subject(t *tag, iriAttribute string) rdf.Term {
	switch {
	case t.has(iriAttribute):
		return p.resolve(t, t.syntax[iriAttribute])
	case t.has("nodeID"):
		return syntax.Labelled(t.syntax["nodeID"])
	}
	return p.out.Fresh()
}
