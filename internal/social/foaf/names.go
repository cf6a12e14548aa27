package foaf

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/rdf"
	"github.com/kith-trust/kith/internal/words"
)

const (
	maxIDs   = 32
	shortSum = 8
)

// idOrder puts first what a reader recognises.
var idOrder = []string{"mailto", "url", "sha1"}

func idRank(id book.ID) int {
	scheme, _, _ := strings.Cut(string(id), ":")
	return slices.Index(idOrder, scheme)
}

// describePeople gives each person their IDs and their name.
func (r *reader) describePeople() {
	slices.SortStableFunc(r.claims, func(a, b claim) int { return idRank(a.id) - idRank(b.id) })
	for _, c := range r.claims {
		if i, ok := r.people[r.nodes.of(c.term)]; ok {
			if person := &r.book.People[i]; len(person.IDs) < maxIDs && !slices.Contains(person.IDs, c.id) {
				person.IDs = append(person.IDs, c.id)
			}
		}
	}
	for i, term := range r.terms {
		person, n := &r.book.People[i], r.nodes.of(term)
		person.Name = cmp.Or(r.statedName(n), nameFromIDs(person.IDs), lastPart(term), "unnamed")
		r.noteOtherName(n, person.Name)
	}
}

func (r *reader) statedName(n node) string {
	var parts [nameParts]string
	for _, t := range r.about[n] {
		if part, ok := nameProperties[t.Predicate]; ok && parts[part] == "" && t.Object.Kind == rdf.Literal {
			parts[part] = book.CleanName(t.Object.Value)
		}
	}
	return cmp.Or(parts[fullName], book.CleanName(parts[givenName]+" "+parts[familyName]), parts[cardName], parts[nickname], parts[label])
}

func nameFromIDs(ids []book.ID) string {
	switch {
	case len(ids) == 0:
		return ""
	case strings.HasPrefix(string(ids[0]), "sha1:"):
		return ids[0].Text()[:shortSum]
	}
	return book.CleanName(ids[0].Text())
}

// noteOtherName reports a merger that may come from a sum copied to the wrong person.
func (r *reader) noteOtherName(n node, name string) {
	var first rdf.Term
	kept := strings.Fields(words.Fold(name))
	for _, t := range r.about[n] {
		if t.Predicate != foafNS+"name" || t.Object.Kind != rdf.Literal {
			continue
		}
		first = cmp.Or(first, t.Subject)
		other := book.CleanName(t.Object.Value)
		if t.Subject != first && other != "" && !slices.ContainsFunc(strings.Fields(words.Fold(other)), func(word string) bool { return slices.Contains(kept, word) }) {
			r.skip(t.Line, "read %q as %q, since the file gives both one mailbox or IRI", other, name)
			return
		}
	}
}

// title names a group or a topic, or is empty.
func (r *reader) title(term rdf.Term) string {
	if term.Kind == rdf.Literal {
		return book.CleanName(term.Value)
	}
	n := r.nodes.of(term)
	if _, ok := r.titles[n]; !ok {
		r.titles[n] = cmp.Or(r.statedName(n), lastPart(term))
	}
	return r.titles[n]
}

// lastPart is the fragment of an IRI, or else the end of its path.
func lastPart(term rdf.Term) string {
	if term.Kind != rdf.IRI {
		return ""
	}
	text := strings.TrimRight(term.Value, "/#")
	text = text[strings.LastIndexAny(text, "/#")+1:]
	if plain, err := url.PathUnescape(text); err == nil {
		text = plain
	}
	return book.CleanName(text)
}
