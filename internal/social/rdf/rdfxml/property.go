package rdfxml

import (
	"bytes"
	"encoding/xml"
	"errors"
	"strconv"

	"github.com/kith-trust/kith/internal/social/rdf"
)

func (p *parser) properties(subject rdf.Term) {
	items := 0
	p.children(func(e *element) {
		t, err := p.readTag(e, "Description", "ID", "nodeID", "resource", "parseType", "datatype")
		if err == nil {
			err = t.conflict()
		}
		if err != nil {
			p.refuse(e, err)
			return
		}
		if t.iri == rdf.NS+"li" {
			items++
			t.iri = rdf.NS + "_" + strconv.Itoa(items)
		}
		state := func(object rdf.Term) { p.state(subject, t, object) }
		if t.has("parseType") {
			p.typedContent(t, state)
		} else {
			p.content(t, state)
		}
	})
}

// namesObject reports whether a property's attributes stand for its object.
func (t *tag) namesObject() bool {
	return t.has("resource") || t.has("nodeID") || len(t.properties) > 0
}

func (t *tag) conflict() error {
	switch {
	case t.has("resource") && t.has("nodeID"):
		return errors.New("cannot have both rdf:resource and rdf:nodeID")
	case t.has("parseType") && (t.namesObject() || t.has("datatype")):
		return errors.New("may have only rdf:ID beside rdf:parseType")
	case t.has("datatype") && t.namesObject():
		return errors.New("may have only rdf:ID beside rdf:datatype")
	}
	return nil
}

// state adds a property's triple, and its reification if it has an rdf:ID.
func (p *parser) state(subject rdf.Term, t *tag, object rdf.Term) {
	p.out.Add(subject, t.iri, object, t.line)
	if t.has("ID") {
		id := p.id(t)
		p.out.Add(id, rdf.Type, rdf.NewIRI(rdf.NS+"Statement"), t.line)
		p.out.Add(id, rdf.NS+"subject", subject, t.line)
		p.out.Add(id, rdf.NS+"predicate", rdf.NewIRI(t.iri), t.line)
		p.out.Add(id, rdf.NS+"object", object, t.line)
	}
}

func (p *parser) typedContent(t *tag, state func(rdf.Term)) {
	switch parseType := t.syntax["parseType"]; parseType {
	case "Resource":
		node := p.out.Fresh()
		state(node)
		p.properties(node)
	case "Collection":
		p.children(func(e *element) {
			p.node(e, func(item rdf.Term) {
				cell := p.out.Fresh()
				state(cell)
				p.out.Add(cell, rdf.First, item, e.line)
				state = func(rest rdf.Term) { p.out.Add(cell, rdf.Rest, rest, p.line) }
			})
		})
		state(rdf.NewIRI(rdf.Nil))
	default:
		if p.lenient && parseType != "Literal" {
			p.note(t.line, "the content of parseType=%.40q was read as text, not as statements", parseType)
		}
		state(rdf.NewLiteral(p.markup(), rdf.NS+"XMLLiteral"))
	}
}

// content reads a property that holds a node, text or nothing.
func (p *parser) content(t *tag, state func(rdf.Term)) {
	var text []byte
	nodes := 0
	for token := p.next(); token != nil; token = p.next() {
		switch token := token.(type) {
		case xml.CharData:
			text = append(text, token...)
		case *element:
			if nodes++; nodes > 1 || t.namesObject() || t.has("datatype") {
				p.refuse(token, errors.New("is a second value in one property"))
			} else {
				p.node(token, state)
			}
		}
	}
	if (nodes > 0 || t.namesObject()) && len(bytes.Trim(text, space)) > 0 {
		p.fault(t.line, "the text %.20q is a second value in <%.80s>", bytes.Trim(text, space), written(t.Name))
	}
	switch {
	case t.namesObject():
		object := p.subject(t, "resource")
		state(object)
		p.stateAttributes(object, t)
	case nodes > 0:
	case t.has("datatype"):
		state(rdf.NewLiteral(string(text), p.resolve(t, t.syntax["datatype"]).Value))
	default:
		state(rdf.Term{Kind: rdf.Literal, Value: string(text), Language: t.language})
	}
}
