package foaf

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
)

func (r *reader) readGroups() {
	groups, owner := r.ofType(foafNS+"Group"), r.book.Subject
	topics := map[node]bool{}
	for _, topic := range r.ofProfiles(foafNS + "primaryTopic") {
		topics[topic] = true
	}
	for _, t := range r.triples {
		if t.Predicate != foafNS+"member" {
			continue
		}
		member := r.nodes.of(t.Object)
		person, isPerson := r.people[member]
		switch {
		case t.Subject.Kind == rdf.IRI && strings.HasPrefix(t.Subject.Value, advogatoNS):
			r.skip(t.Line, "skipped the Advogato rank %s, which is the site's verdict and no one's rating", r.title(t.Subject))
		case t.Object.Kind == rdf.Literal || t.Object == r.document || groups[member]:
			r.skip(t.Line, "skipped a member of a group who is not a person")
		case owner != book.Nobody && (isPerson && person == owner || !isPerson && topics[member]):
			// The subject, perhaps under a second IRI, is not their own contact.
		case owner == book.Nobody || !r.hostile(r.terms[owner], t.Object):
			r.ties.group(pair{owner, r.person(t.Object)}, r.groupName(t))
		}
	}
}

func (r *reader) groupName(t rdf.Triple) string {
	n := r.nodes.of(t.Subject)
	if _, ok := r.unnamed[n]; !ok && r.title(t.Subject) == "" {
		r.unnamed[n] = "group " + strconv.Itoa(len(r.unnamed)+1)
	}
	return book.GroupName(cmp.Or(r.title(t.Subject), r.unnamed[n]))
}
