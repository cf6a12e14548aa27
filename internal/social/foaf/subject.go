package foaf

import (
	"slices"

	"github.com/kith-trust/kith/internal/social/book"
)

// subject finds whose file it is. Where that is in doubt, it is Nobody's.
func (r *reader) subject() int {
	var knowers []int
	for i, person := range r.book.People {
		if len(person.Contacts) > 0 {
			knowers = append(knowers, i)
		}
	}
	for _, predicate := range []string{foafNS + "primaryTopic", foafNS + "maker"} {
		var own []node
		for _, term := range r.objects(r.nodes.of(r.document), predicate) {
			own = append(own, r.nodes.of(term))
		}
		if people := r.peopleAmong(own); len(people) == 1 {
			return people[0]
		} else if len(people) > 1 {
			return book.Nobody
		}
		// A saved profile may call itself by its address, but so may a friend's that it mentions.
		people := r.peopleAmong(r.ofProfiles(predicate))
		if len(people) == 1 && (len(knowers) == 0 || slices.Contains(knowers, people[0])) {
			return people[0]
		} else if len(people) > 0 {
			break
		}
	}
	switch {
	case len(knowers) == 1:
		return knowers[0]
	case len(r.book.People) == 1:
		return 0
	}
	return book.Nobody
}

// ofProfiles returns a property's values for the document, and for each profile
// that it describes and is not where a contact's details are.
func (r *reader) ofProfiles(predicate string) []node {
	profiles := r.ofType(foafNS + "PersonalProfileDocument")
	known := map[int]bool{}
	for p := range r.ties.contacts {
		known[p.to] = true
	}
	for _, t := range r.triples {
		if t.Predicate != rdfsNS+"seeAlso" {
			continue
		}
		if person, ok := r.people[r.nodes.of(t.Subject)]; ok && known[person] {
			delete(profiles, r.nodes.of(t.Object))
		}
	}
	profiles[r.nodes.of(r.document)] = true
	var found []node
	for _, t := range r.triples {
		if t.Predicate == predicate && profiles[r.nodes.of(t.Subject)] {
			found = append(found, r.nodes.of(t.Object))
		}
	}
	return found
}

func (r *reader) peopleAmong(found []node) []int {
	var people []int
	for _, n := range found {
		if person, ok := r.people[n]; ok {
			people = append(people, person)
		}
	}
	slices.Sort(people)
	return slices.Compact(people)
}
