package syntax

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/social/rdf"
)

// maxNesting keeps what is written readable, and well within [rdf.MaxDepth].
const maxNesting = 16

// LanguageTag matches a language tag as Turtle defines it.
var LanguageTag = regexp.MustCompile(`^[a-zA-Z]+(?:-[a-zA-Z0-9]+)*$`)

// Node is a term with what a writer says of it in that place. A blank node has
// a label only if it needs one.
type Node struct {
	rdf.Term
	Properties []Property
	// Items is set for a collection.
	Items []Node
}

// Property is one statement about a [Node].
type Property struct {
	Predicate string
	Object    Node
}

type outliner struct {
	about      map[rdf.Term][]rdf.Triple
	uses       map[rdf.Term]int
	labels     map[rdf.Term]string
	placed     map[rdf.Term]bool
	irregular  map[rdf.Term]bool
	fitsInList func(rdf.Term) bool
}

// Outline groups triples by subject, and nests each blank node that is used
// once. A chain of cells becomes a collection if fitsInList takes every item.
func Outline(triples []rdf.Triple, fitsInList func(rdf.Term) bool) ([]Node, error) {
	o := outliner{
		about: map[rdf.Term][]rdf.Triple{}, uses: map[rdf.Term]int{}, labels: map[rdf.Term]string{},
		placed: map[rdf.Term]bool{}, irregular: map[rdf.Term]bool{}, fitsInList: fitsInList,
	}
	for _, t := range triples {
		if err := checkTriple(t); err != nil {
			return nil, err
		}
		o.about[t.Subject] = append(o.about[t.Subject], t)
		o.uses[t.Object]++
	}
	var roots []Node
	// The second round takes what is in a cycle or too deep.
	for _, lastRound := range []bool{false, true} {
		for _, t := range triples {
			if !o.placed[t.Subject] && (lastRound || !o.nestable(t.Subject)) {
				roots = append(roots, Node{Term: o.reference(t.Subject), Properties: o.properties(t.Subject, 0)})
			}
		}
	}
	return roots, nil
}

func (o *outliner) nestable(term rdf.Term) bool {
	return term.Kind == rdf.Blank && o.uses[term] == 1 && !o.placed[term]
}

func (o *outliner) reference(term rdf.Term) rdf.Term {
	if term.Kind != rdf.Blank {
		return term
	}
	if o.labels[term] == "" {
		o.labels[term] = "b" + strconv.Itoa(len(o.labels)+1)
	}
	return rdf.Term{Kind: rdf.Blank, Value: o.labels[term]}
}

func (o *outliner) properties(subject rdf.Term, depth int) (properties []Property) {
	o.placed[subject] = true
	for _, t := range o.about[subject] {
		properties = append(properties, Property{t.Predicate, o.object(t.Object, depth+1)})
	}
	return properties
}

func (o *outliner) object(term rdf.Term, depth int) Node {
	if !o.nestable(term) || depth > maxNesting {
		return Node{Term: o.reference(term)}
	}
	node := Node{Term: rdf.Term{Kind: rdf.Blank}}
	for _, item := range o.takeList(term) {
		node.Items = append(node.Items, o.object(item, depth+1))
	}
	if node.Items == nil {
		node.Properties = o.properties(term, depth)
	}
	return node
}

// takeList places the cells of a regular collection, and returns its items.
func (o *outliner) takeList(cell rdf.Term) (items []rdf.Term) {
	var cells []rdf.Term
	for cell != rdf.NewIRI(rdf.Nil) {
		pair := o.about[cell]
		if !o.nestable(cell) || o.irregular[cell] || len(pair) != 2 ||
			pair[0].Predicate != rdf.First || pair[1].Predicate != rdf.Rest || !o.fitsInList(pair[0].Object) {
			for _, walked := range cells {
				o.irregular[walked] = true
			}
			return nil
		}
		cells, items, cell = append(cells, cell), append(items, pair[0].Object), pair[1].Object
	}
	for _, walked := range cells {
		o.placed[walked] = true
	}
	return items
}

func checkTriple(t rdf.Triple) error {
	if t.Subject.Kind != rdf.IRI && t.Subject.Kind != rdf.Blank || t.Object.Kind == 0 {
		return fmt.Errorf("a statement of %.80q lacks a subject or a value", t.Predicate)
	}
	for _, term := range []rdf.Term{t.Subject, rdf.NewIRI(t.Predicate), t.Object, rdf.NewIRI(t.Object.Datatype)} {
		switch {
		case !utf8.ValidString(term.Value):
			return fmt.Errorf("the text %.80q is not UTF-8", term.Value)
		case term.Kind == rdf.IRI && strings.ContainsFunc(term.Value, BarredFromIRI):
			return fmt.Errorf("%.80q is not an IRI: percent-encode its spaces and brackets", term.Value)
		case term.Language != "" && !LanguageTag.MatchString(term.Language):
			return fmt.Errorf("%.40q is not a language tag", term.Language)
		}
	}
	return nil
}
