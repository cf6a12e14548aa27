package rdfxml

import (
	"encoding/xml"
	"fmt"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

var (
	// syntaxAttributes shape the graph and state nothing themselves.
	syntaxAttributes = []string{"ID", "about", "nodeID", "resource", "parseType", "datatype"}
	reserved         = append([]string{"RDF", "aboutEach", "aboutEachPrefix", "bagID"}, syntaxAttributes...)
	// unqualified are the attributes that old documents may write without a prefix.
	unqualified = []string{"ID", "about", "resource", "parseType", "type"}
)

// tag is a start tag in RDF's terms.
type tag struct {
	*element
	iri        string
	syntax     map[string]string
	properties []attribute
}

type attribute struct{ iri, value string }

func (t *tag) has(name string) bool {
	_, ok := t.syntax[name]
	return ok
}

// isReserved reports whether iri belongs to the syntax or is one of also.
func isReserved(iri string, also ...string) bool {
	local, ok := strings.CutPrefix(iri, rdf.NS)
	return ok && (slices.Contains(reserved, local) || slices.Contains(also, local))
}

// readTag refuses the RDF name barred, and syntax attributes beyond allowed.
func (p *parser) readTag(e *element, barred string, allowed ...string) (*tag, error) {
	namespace := p.namespace(e.Name.Space)
	t := &tag{element: e, iri: namespace + e.Name.Local, syntax: map[string]string{}}
	switch {
	case namespace == "":
		return nil, fmt.Errorf("has no declared namespace")
	case isReserved(t.iri, barred):
		return nil, fmt.Errorf("cannot be used here")
	}
	for _, a := range e.Attr {
		iri := p.attributeIRI(a, e.line)
		local := strings.TrimPrefix(iri, rdf.NS)
		switch {
		case iri == "":
		case !isReserved(iri, "li", "Description"):
			t.properties = append(t.properties, attribute{iri, a.Value})
		case !slices.Contains(allowed, local) || t.has(local):
			p.fault(e.line, "the attribute rdf:%s cannot be used on <%.80s>", local, written(e.Name))
		case (local == "ID" || local == "nodeID") && !syntax.IsNCName(a.Value):
			return nil, fmt.Errorf("has the rdf:%s %.40q, which is not an XML name", local, a.Value)
		default:
			t.syntax[local] = a.Value
		}
	}
	if t.has("ID") {
		id := p.id(t).Value
		if p.ids[id] {
			return nil, fmt.Errorf("repeats the rdf:ID %.40q", t.syntax["ID"])
		}
		p.ids[id] = true
	}
	return t, nil
}

// attributeIRI is empty for an attribute that means nothing to RDF.
func (p *parser) attributeIRI(a xml.Attr, line int) string {
	if strings.HasPrefix(strings.ToLower(written(a.Name)), "xml") {
		return ""
	}
	if a.Name.Space == "" {
		if slices.Contains(unqualified, a.Name.Local) || p.lenient && slices.Contains(syntaxAttributes, a.Name.Local) {
			return rdf.NS + a.Name.Local
		}
	} else if namespace := p.namespace(a.Name.Space); namespace != "" {
		return namespace + a.Name.Local
	}
	p.fault(line, "the attribute %.80s has no declared namespace", written(a.Name))
	return ""
}

func (p *parser) id(t *tag) rdf.Term { return p.resolve(t, "#"+t.syntax["ID"]) }

func (p *parser) resolve(t *tag, ref string) rdf.Term {
	return rdf.NewIRI(p.out.Resolve(t.base, ref))
}

func (p *parser) stateAttributes(subject rdf.Term, t *tag) {
	for _, a := range t.properties {
		object := rdf.Term{Kind: rdf.Literal, Value: a.value, Language: t.language}
		if a.iri == rdf.Type {
			object = p.resolve(t, a.value)
		}
		p.out.Add(subject, a.iri, object, t.line)
	}
}
