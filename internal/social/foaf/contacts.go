package foaf

import (
	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
)

func isHostile(relationship string) bool {
	return relationship == "enemyOf" || relationship == "antagonistOf"
}

func (r *reader) readTies() {
	for _, t := range r.triples {
		if name, ok := relationship(t.Predicate); ok && isHostile(name) {
			r.enemies[[2]node{r.nodes.of(t.Subject), r.nodes.of(t.Object)}] = true
		}
	}
	topical := map[node]topicalTrust{}
	for _, t := range r.triples {
		name, related := relationship(t.Predicate)
		value, rates := simpleRating(t.Predicate)
		switch {
		case t.Predicate == rdfType && t.Object == iri(foafNS+"Person"):
			r.person(t.Subject)
		case t.Predicate == foafNS+"knows":
			if p, ok := r.pair(t.Subject, t.Object, t.Line); ok && !r.hostile(t.Subject, t.Object) {
				r.ties.contact(p)
			}
		case related && relationshipGroups[name] == "":
			r.skip(t.Line, "skipped rel:%s, which makes no one a contact", book.CleanName(name))
		case related:
			if p, ok := r.pair(t.Subject, t.Object, t.Line); ok && !r.hostile(t.Subject, t.Object) {
				r.ties.group(p, relationshipGroups[name])
			}
		case rates:
			if p, ok := r.pair(t.Subject, t.Object, t.Line); ok {
				r.ties.rate(p, book.Rating{Value: value})
			}
		case t.Predicate == trustNS+"trustsRegarding":
			r.readTopicalTrust(t, topical)
		}
	}
}

func (r *reader) hostile(from, to rdf.Term) bool {
	return r.enemies[[2]node{r.nodes.of(from), r.nodes.of(to)}]
}

// pair makes people of both terms, and is false unless they are two.
func (r *reader) pair(from, to rdf.Term, line int) (pair, bool) {
	knower := r.person(from)
	if to.Kind == rdf.Literal || to == r.document {
		r.skip(line, "skipped a tie to no one")
		return pair{}, false
	}
	p := pair{knower, r.person(to)}
	if p.from == p.to {
		r.skip(line, "skipped a person's tie to themselves")
	}
	return p, p.from != p.to
}
