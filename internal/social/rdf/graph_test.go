package rdf_test

import (
	"crypto/sha256"
	"fmt"
	"maps"
	"slices"
	"strings"
	"testing"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/social/rdf/turtle"
)

// parser is the Parse function of a syntax.
type parser func(name string, text []byte, base string) (*rdf.Document, error)

// mustParse fails the test if text is refused.
func mustParse(tb testing.TB, parse parser, text, base string) []rdf.Triple {
	tb.Helper()
	doc, err := parse("f", []byte(text), base)
	if err != nil {
		tb.Fatal(err)
	}
	return doc.Triples
}

// difference is empty only if two graphs are equal up to their blank nodes' labels.
func difference(got, want []rdf.Triple) string {
	a, b := canonical(got), canonical(want)
	var report []string
	for statement := range a {
		if !b[statement] {
			report = append(report, "extra: "+statement)
		}
	}
	for statement := range b {
		if !a[statement] {
			report = append(report, "missing: "+statement)
		}
	}
	slices.Sort(report)
	return strings.Join(report, "\n")
}

// canonical labels each blank node by its surroundings, and breaks ties one
// node at a time. The labels are distinct, so equal results prove an isomorphism.
func canonical(triples []rdf.Triple) map[string]bool {
	set, labels := map[rdf.Triple]bool{}, map[rdf.Term]string{}
	for _, t := range triples {
		t.Line, t.Object.Language = 0, strings.ToLower(t.Object.Language)
		set[t] = true
		for _, term := range []rdf.Term{t.Subject, t.Object} {
			if term.Kind == rdf.Blank {
				labels[term] = "_"
			}
		}
	}
	for classes := 0; ; {
		labels = refine(set, labels)
		byLabel := map[string][]rdf.Term{}
		for term, label := range labels {
			byLabel[label] = append(byLabel[label], term)
		}
		if len(byLabel) == len(labels) {
			break
		}
		if len(byLabel) == classes {
			names := slices.Sorted(maps.Keys(byLabel))
			tied := names[slices.IndexFunc(names, func(name string) bool { return len(byLabel[name]) > 1 })]
			labels[byLabel[tied][0]] += "'"
		}
		classes = len(byLabel)
	}
	statements := map[string]bool{}
	for t := range set {
		statements[show(t.Subject, labels)+" "+t.Predicate+" "+show(t.Object, labels)] = true
	}
	return statements
}

func refine(set map[rdf.Triple]bool, labels map[rdf.Term]string) map[rdf.Term]string {
	around := map[rdf.Term][]string{}
	for t := range set {
		if t.Subject.Kind == rdf.Blank {
			around[t.Subject] = append(around[t.Subject], ">"+t.Predicate+show(t.Object, labels))
		}
		if t.Object.Kind == rdf.Blank {
			around[t.Object] = append(around[t.Object], "<"+t.Predicate+show(t.Subject, labels))
		}
	}
	refined := map[rdf.Term]string{}
	for term, edges := range around {
		slices.Sort(edges)
		refined[term] = fmt.Sprintf("_:%.8x", sha256.Sum256([]byte(labels[term]+strings.Join(edges, "\n"))))
	}
	return refined
}

func show(term rdf.Term, labels map[rdf.Term]string) string {
	switch term.Kind {
	case rdf.Blank:
		return labels[term]
	case rdf.IRI:
		return "<" + term.Value + ">"
	}
	return fmt.Sprintf("%q@%s^^%s", term.Value, term.Language, term.Datatype)
}

func TestDifferenceTellsGraphsApart(t *testing.T) {
	graph := func(text string) []rdf.Triple { return mustParse(t, turtle.Parse, text, "") }
	ring := graph("_:a <p> _:b. _:b <p> _:c. _:c <p> _:d. _:d <p> _:a.")
	if diff := difference(ring, graph("_:z <p> _:x. _:w <p> _:y. _:x <p> _:w. _:y <p> _:z.")); diff != "" {
		t.Error(diff)
	}
	if difference(ring, graph("_:a <p> _:b. _:b <p> _:a. _:c <p> _:d. _:d <p> _:c.")) == "" {
		t.Error("a ring of four equals two pairs")
	}
}
