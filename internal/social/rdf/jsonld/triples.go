package jsonld

import (
	"cmp"
	"encoding/json"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/piprate/json-gold/ld"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/internal/syntax"
)

// walker states the triples of an expanded document. json-gold's own
// conversion compares each value with all before it, loses their order and
// drops relative IRIs.
type walker struct{ out *syntax.Builder }

func (w walker) nodes(nodes any) {
	for _, node := range items(nodes) {
		if node, ok := node.(map[string]any); ok {
			w.describe(w.subject(node), node)
		}
	}
}

func (w walker) subject(node map[string]any) rdf.Term {
	if id, ok := node["@id"].(string); ok {
		return named(id)
	}
	return w.out.Fresh()
}

func named(id string) rdf.Term {
	if label, ok := strings.CutPrefix(id, "_:"); ok {
		return syntax.Labelled(label)
	}
	return rdf.NewIRI(id)
}

func (w walker) describe(subject rdf.Term, node map[string]any) {
	for _, key := range slices.Sorted(maps.Keys(node)) {
		switch {
		case key == "@type":
			for _, class := range items(node[key]) {
				w.out.Add(subject, rdf.Type, named(class.(string)), 0)
			}
		case key == "@graph", key == "@included":
			w.nodes(node[key])
		case key == "@reverse":
			w.reverse(subject, node[key].(map[string]any))
		case !strings.HasPrefix(key, "@") && !strings.HasPrefix(key, "_:"):
			for _, value := range items(node[key]) {
				w.state(subject, key, value.(map[string]any))
			}
		}
	}
}

func (w walker) reverse(object rdf.Term, properties map[string]any) {
	for _, predicate := range slices.Sorted(maps.Keys(properties)) {
		for _, value := range items(properties[predicate]) {
			node := value.(map[string]any)
			subject := w.subject(node)
			w.out.Add(subject, predicate, object, 0)
			w.describe(subject, node)
		}
	}
}

func (w walker) state(subject rdf.Term, predicate string, value map[string]any) {
	if _, ok := value["@value"]; ok {
		w.out.Add(subject, predicate, literal(value), 0)
		return
	}
	if list, ok := value["@list"]; ok {
		for _, item := range items(list) {
			cell := w.out.Fresh()
			w.out.Add(subject, predicate, cell, 0)
			w.state(cell, rdf.First, item.(map[string]any))
			subject, predicate = cell, rdf.Rest
		}
		w.out.Add(subject, predicate, rdf.NewIRI(rdf.Nil), 0)
		return
	}
	object := w.subject(value)
	w.out.Add(subject, predicate, object, 0)
	w.describe(object, value)
}

func literal(value map[string]any) rdf.Term {
	datatype, _ := value["@type"].(string)
	if datatype == "@json" {
		text, _ := json.Marshal(value["@value"]) // It came from JSON.
		return rdf.NewLiteral(string(text), rdf.NS+"JSON")
	}
	switch native := value["@value"].(type) {
	case bool:
		return rdf.NewLiteral(strconv.FormatBool(native), cmp.Or(datatype, rdf.XSD+"boolean"))
	case float64:
		if native == math.Trunc(native) && math.Abs(native) < 1e21 && datatype != rdf.XSD+"double" {
			return rdf.NewLiteral(strconv.FormatFloat(native, 'f', 0, 64), cmp.Or(datatype, rdf.XSD+"integer"))
		}
		return rdf.NewLiteral(ld.GetCanonicalDouble(native), cmp.Or(datatype, rdf.XSD+"double"))
	}
	term := rdf.NewLiteral(value["@value"].(string), datatype)
	term.Language, _ = value["@language"].(string)
	return term
}

func items(value any) []any {
	if list, ok := value.([]any); ok {
		return list
	}
	return []any{value}
}
