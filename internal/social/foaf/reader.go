package foaf

import (
	"cmp"
	"errors"
	"slices"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/textfile"
)

// reader holds the state of one reading.
type reader struct {
	file     string
	document rdf.Term
	triples  []rdf.Triple
	book     *book.Book

	nodes  nodes
	claims []claim
	// about has each node's statements, in the file's order.
	about  map[node][]*rdf.Triple
	people map[node]int
	// terms has the first term of each person.
	terms   []rdf.Term
	ties    Ties
	enemies map[[2]node]bool
	// titles and unnamed hold what groups and topics are called.
	titles, unnamed map[node]string
}

func read(name string, doc *rdf.Document, base string) *reader {
	r := &reader{
		file: name, document: iri(base), triples: slices.Clone(doc.Triples),
		book:  &book.Book{Kind: Kind, Skipped: slices.Clone(doc.Skipped)},
		nodes: nodes{index: map[rdf.Term]node{}}, about: map[node][]*rdf.Triple{}, people: map[node]int{},
		titles: map[node]string{}, unnamed: map[node]string{}, enemies: map[[2]node]bool{},
	}
	r.ties = NewTies(r.book)
	r.replaceLiteralPeople()
	r.merge()
	for i, t := range r.triples {
		subject := r.nodes.of(t.Subject)
		r.about[subject] = append(r.about[subject], &r.triples[i])
	}
	r.readTies()
	r.book.Subject = r.subject()
	r.readGroups()
	r.describePeople()
	slices.SortStableFunc(r.book.Skipped, func(a, b error) int { return cmp.Compare(lineOf(a), lineOf(b)) })
	return r
}

func lineOf(err error) int {
	if located, ok := errors.AsType[*textfile.Error](err); ok {
		return located.Line
	}
	return 0
}

func (r *reader) skip(line int, format string, args ...any) {
	r.book.Skipped = append(r.book.Skipped, textfile.Errorf(r.file, line, format, args...))
}

// person returns a term's place in the book, and gives it one if it has none.
func (r *reader) person(term rdf.Term) int {
	n := r.nodes.of(term)
	if _, ok := r.people[n]; !ok {
		r.people[n] = len(r.terms)
		r.terms, r.book.People = append(r.terms, term), append(r.book.People, book.Person{})
	}
	return r.people[n]
}

func pointsAtPerson(predicate string) bool {
	name, related := relationship(predicate)
	_, rates := simpleRating(predicate)
	return rates || related && (relationshipGroups[name] != "" || isHostile(name)) ||
		predicate == foafNS+"knows" || predicate == foafNS+"member" || predicate == trustNS+"trustedPerson" || predicate == trustNS+"trustedAgent"
}

// replaceLiteralPeople mends statements that have text where a person belongs.
func (r *reader) replaceLiteralPeople() {
	var names []rdf.Triple
	for i, t := range r.triples {
		text := strings.TrimSpace(t.Object.Value)
		if t.Object.Kind != rdf.Literal || book.CleanName(text) == "" || !pointsAtPerson(t.Predicate) {
			continue
		}
		switch {
		case isAbsolute(text):
			r.triples[i].Object = iri(text)
		case book.Mail(text) != "":
			r.triples[i].Object = iri("mailto:" + text)
		default:
			// A name means one person only to the one who uses it.
			named := rdf.Term{Kind: rdf.Blank, Value: text, Language: strconv.Itoa(int(r.speaker(t.Subject)))}
			r.triples[i].Object = named
			names = append(names, rdf.Triple{Subject: named, Predicate: foafNS + "name", Object: t.Object, Line: t.Line})
		}
	}
	r.triples = append(r.triples, names...)
}

func (r *reader) speaker(term rdf.Term) node {
	r.identifyByIRI(term)
	return r.nodes.of(term)
}

// objects returns the different values of a node's properties.
func (r *reader) objects(n node, predicates ...string) []rdf.Term {
	var found []rdf.Term
	seen := map[rdf.Term]bool{}
	for _, t := range r.about[n] {
		if slices.Contains(predicates, t.Predicate) && !seen[t.Object] {
			seen[t.Object], found = true, append(found, t.Object)
		}
	}
	return found
}

// ofType returns the nodes of a class.
func (r *reader) ofType(class string) map[node]bool {
	found := map[node]bool{}
	for _, t := range r.triples {
		if t.Predicate == rdfType && t.Object == iri(class) {
			found[r.nodes.of(t.Subject)] = true
		}
	}
	return found
}
