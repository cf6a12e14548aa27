package rdfxml

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

// qualifiable keeps names to ASCII, as the editions of XML differ on the rest.
var qualifiable = regexp.MustCompile(`^(.+?)([A-Za-z_][\w.-]*)$`)

type writer struct {
	bytes.Buffer
	prefixes []rdf.Prefix
	err      error
}

// Write writes triples as RDF/XML. If one cannot be written, nothing is: XML
// has no way to carry most control characters, nor a property whose IRI does
// not end in a name.
func Write(w io.Writer, triples []rdf.Triple, prefixes ...rdf.Prefix) error {
	roots, err := syntax.Outline(triples, func(item rdf.Term) bool { return item.Kind != rdf.Literal })
	if err != nil {
		return err
	}
	out := writer{prefixes: []rdf.Prefix{{Name: "rdf", Namespace: rdf.NS}}}
	out.prefixes = append(out.prefixes, slices.DeleteFunc(slices.Clone(prefixes), func(p rdf.Prefix) bool { return p.Name == "rdf" })...)
	out.WriteString(xml.Header + "<rdf:RDF")
	for _, prefix := range out.prefixes {
		out.WriteString("\n   " + out.attribute("xmlns:"+prefix.Name, prefix.Namespace))
	}
	out.WriteString(">")
	for _, root := range roots {
		out.node(root, "\n  ")
	}
	out.WriteString("\n</rdf:RDF>\n")
	if out.err != nil {
		return out.err
	}
	_, err = out.WriteTo(w)
	return err
}

// node starts with newline, which includes the indent.
func (w *writer) node(node syntax.Node, newline string) {
	name, attributes, properties := "rdf:Description", "", node.Properties
	if len(properties) > 0 && properties[0].Predicate == rdf.Type && properties[0].Object.Kind == rdf.IRI {
		if class, declaration, ok := w.qualify(properties[0].Object.Value); ok {
			name, attributes, properties = class, declaration, properties[1:]
		}
	}
	w.element(newline, name, attributes+w.identify(node.Term, "rdf:about"), len(properties) == 0 && node.Items == nil, func(inner string) {
		w.properties(properties, inner)
		if node.Items != nil { // A collection inside a collection.
			rest := syntax.Node{Term: rdf.NewIRI(rdf.Nil)}
			if len(node.Items) > 1 {
				rest = syntax.Node{Items: node.Items[1:]}
			}
			w.properties([]syntax.Property{{Predicate: rdf.First, Object: node.Items[0]}, {Predicate: rdf.Rest, Object: rest}}, inner)
		}
	})
}

func (w *writer) properties(properties []syntax.Property, newline string) {
	for _, property := range properties {
		name, attributes, ok := w.qualify(property.Predicate)
		if !ok {
			w.err = fmt.Errorf("RDF/XML cannot name the property %.80q: use Turtle", property.Predicate)
		}
		switch object := property.Object; {
		case object.Kind == rdf.Literal:
			if object.Language != "" {
				attributes += w.attribute("xml:lang", object.Language)
			} else if object.Datatype != "" {
				attributes += w.attribute("rdf:datatype", object.Datatype)
			}
			fmt.Fprintf(w, "%s<%s%s>%s</%s>", newline, name, attributes, escapeText.Replace(w.carried(object.Value)), name)
		case object.Items != nil:
			w.element(newline, name, attributes+` rdf:parseType="Collection"`, false, func(inner string) {
				for _, item := range object.Items {
					w.node(item, inner)
				}
			})
		case object.Term != rdf.Term{Kind: rdf.Blank}:
			w.element(newline, name, attributes+w.identify(object.Term, "rdf:resource"), true, nil)
		case len(object.Properties) > 0 && object.Properties[0].Predicate == rdf.Type:
			w.element(newline, name, attributes, false, func(inner string) { w.node(object, inner) })
		default:
			w.element(newline, name, attributes+` rdf:parseType="Resource"`, len(object.Properties) == 0,
				func(inner string) { w.properties(object.Properties, inner) })
		}
	}
}

func (w *writer) element(newline, name, attributes string, empty bool, content func(newline string)) {
	w.WriteString(newline + "<" + name + attributes)
	if empty {
		w.WriteString("/>")
		return
	}
	w.WriteString(">")
	content(newline + "  ")
	w.WriteString(newline + "</" + name + ">")
}

// identify returns the attribute that names term, if it needs one.
func (w *writer) identify(term rdf.Term, iriAttribute string) string {
	switch {
	case term.Kind == rdf.IRI:
		return w.attribute(iriAttribute, term.Value)
	case term.Value != "":
		return w.attribute("rdf:nodeID", term.Value)
	}
	return ""
}

// qualify returns an element's name for iri, and the declaration that it needs.
func (w *writer) qualify(iri string) (name, declaration string, ok bool) {
	parts := qualifiable.FindStringSubmatch(iri)
	if parts == nil || isReserved(iri, "li", "Description") {
		return "", "", false
	}
	for _, prefix := range w.prefixes {
		if prefix.Namespace == parts[1] {
			return prefix.Name + ":" + parts[2], "", true
		}
	}
	return parts[2], w.attribute("xmlns", parts[1]), true
}

func (w *writer) attribute(name, value string) string {
	return " " + name + `="` + escapeAttribute.Replace(w.carried(value)) + `"`
}

// carried returns text, and fails if XML cannot carry it.
func (w *writer) carried(text string) string {
	for _, c := range text {
		if c < ' ' && !strings.ContainsRune(space, c) || c == 0xFFFE || c == 0xFFFF {
			w.err = fmt.Errorf("XML cannot carry the character %U in %.80q: use Turtle", c, text)
			break
		}
	}
	return text
}
