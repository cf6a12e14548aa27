// Package syntax holds what the readers and writers of RDF have in common.
package syntax

import (
	"fmt"
	"strconv"

	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/textfile"
)

// ErrTooDeep marks a document that is past [rdf.MaxDepth].
var ErrTooDeep = fmt.Errorf("%w: nested more than %d deep", textfile.ErrTooLarge, rdf.MaxDepth)

// Builder collects a document's triples within the limits. Once one is
// passed, it adds nothing and Err says why.
type Builder struct {
	Triples []rdf.Triple
	Err     error

	spent, budget int
	blanks        int
}

// NewBuilder makes a builder for a file of the given size in bytes.
func NewBuilder(size int) *Builder {
	return &Builder{budget: min(rdf.MaxText, rdf.FreeText+rdf.MaxGrowth*size)}
}

// Spend counts n bytes of expanded text, and reports whether all is still well.
func (b *Builder) Spend(n int) bool {
	if b.spent += n; b.spent > b.budget && b.Err == nil {
		b.Err = fmt.Errorf("%w: with its abbreviations written out it passes %d MiB", textfile.ErrTooLarge, b.budget>>20)
	}
	return b.Err == nil
}

// Add states a triple.
func (b *Builder) Add(subject rdf.Term, predicate string, object rdf.Term, line int) {
	if len(b.Triples) == rdf.MaxTriples && b.Err == nil {
		b.Err = fmt.Errorf("%w: more than %d statements", textfile.ErrTooLarge, rdf.MaxTriples)
	}
	if b.Spend(len(subject.Value) + len(predicate) + len(object.Value) + len(object.Datatype) + len(object.Language)) {
		b.Triples = append(b.Triples, rdf.Triple{Subject: subject, Predicate: predicate, Object: object, Line: line})
	}
}

// Fresh returns a new blank node, distinct from every [Labelled] one.
func (b *Builder) Fresh() rdf.Term {
	b.blanks++
	return rdf.Term{Kind: rdf.Blank, Value: "-" + strconv.Itoa(b.blanks)}
}

// Labelled returns the blank node that a file calls label.
func Labelled(label string) rdf.Term {
	if label == "" || label[0] == '-' || label[0] == '+' {
		label = "+" + label
	}
	return rdf.Term{Kind: rdf.Blank, Value: label}
}
