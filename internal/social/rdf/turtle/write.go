package turtle

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

var (
	plainLocalName = regexp.MustCompile(`^[A-Za-z_][\w-]*$`)
	// bare has the literals that need no quotes, by datatype.
	bare = map[string]*regexp.Regexp{
		rdf.XSD + "boolean": regexp.MustCompile(`^(?:true|false)$`),
		rdf.XSD + "integer": regexp.MustCompile(`^-?\d+$`),
		rdf.XSD + "decimal": regexp.MustCompile(`^-?\d+\.\d+$`),
	}
)

type writer struct {
	bytes.Buffer
	prefixes []rdf.Prefix
}

// Write writes triples as Turtle. If one cannot be written, nothing is.
func Write(w io.Writer, triples []rdf.Triple, prefixes ...rdf.Prefix) error {
	roots, err := syntax.Outline(triples, func(rdf.Term) bool { return true })
	if err != nil {
		return err
	}
	out := writer{prefixes: prefixes}
	for _, prefix := range prefixes {
		fmt.Fprintf(&out, "@prefix %s: <%s> .\n", prefix.Name, prefix.Namespace)
	}
	for _, root := range roots {
		out.WriteString("\n" + out.term(root.Term))
		out.properties(root.Properties, "\n  ")
		out.WriteString(" .\n")
	}
	_, err = out.WriteTo(w)
	return err
}

// properties starts each one with newline, which includes the indent.
func (w *writer) properties(properties []syntax.Property, newline string) {
	for i, property := range properties {
		if i > 0 {
			w.WriteString(" ;")
		}
		verb := "a"
		if property.Predicate != rdf.Type {
			verb = w.iri(property.Predicate)
		}
		w.WriteString(newline + verb + " ")
		w.object(property.Object, newline)
	}
}

func (w *writer) object(node syntax.Node, newline string) {
	inner, outer := newline+"  ", newline
	if isShort(node) {
		inner, outer = " ", " "
	}
	switch {
	case node.Items != nil:
		w.WriteString("(")
		for _, item := range node.Items {
			w.WriteString(inner)
			w.object(item, inner)
		}
		w.WriteString(outer + ")")
	case node.Term == rdf.Term{Kind: rdf.Blank}:
		w.WriteString("[")
		w.properties(node.Properties, inner)
		w.WriteString(outer + "]")
	case node.Term == rdf.NewIRI(rdf.Nil):
		w.WriteString("()")
	default:
		w.WriteString(w.term(node.Term))
	}
}

// isShort reports whether node reads well on one line.
func isShort(node syntax.Node) bool {
	for _, item := range node.Items {
		if item.Kind == rdf.Blank {
			return false
		}
	}
	for _, property := range node.Properties {
		if property.Object.Kind == rdf.Blank {
			return false
		}
	}
	return len(node.Items) <= 6 && len(node.Properties) <= 2
}

func (w *writer) term(term rdf.Term) string {
	switch pattern := bare[term.Datatype]; {
	case term.Kind == rdf.IRI:
		return w.iri(term.Value)
	case term.Kind == rdf.Blank:
		return "_:" + term.Value
	case term.Language != "":
		return quote(term.Value) + "@" + term.Language
	case term.Datatype == "":
		return quote(term.Value)
	case pattern != nil && pattern.MatchString(term.Value):
		return term.Value
	}
	return quote(term.Value) + "^^" + w.iri(term.Datatype)
}

func (w *writer) iri(iri string) string {
	for _, prefix := range w.prefixes {
		if local, ok := strings.CutPrefix(iri, prefix.Namespace); ok && plainLocalName.MatchString(local) {
			return prefix.Name + ":" + local
		}
	}
	return "<" + iri + ">"
}

func quote(text string) string {
	quoted := []byte{'"'}
	for _, c := range text {
		switch i := strings.IndexRune("\t\n\r\"\\", c); {
		case i >= 0:
			quoted = append(quoted, '\\', `tnr"\`[i])
		case unicode.IsControl(c):
			quoted = fmt.Appendf(quoted, `\u%04X`, c)
		default:
			quoted = append(quoted, string(c)...)
		}
	}
	return string(quoted) + `"`
}
