package crawl

import (
	"slices"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/foaf"
)

// book puts the people in the order in which they were found, and the strangers after them.
func (c *crawler) book() *book.Book {
	b := &book.Book{Kind: foaf.Kind, Subject: book.Nobody, Skipped: c.notes}
	places := map[*person]int{}
	var kept []*person
	for _, who := range c.people {
		if twin, ok := c.earlierTwin(who, places); ok {
			places[who] = twin
			continue
		}
		home := who.profiles[0]
		places[who], kept = len(kept), append(kept, who)
		b.People = append(b.People, book.Person{Name: home.subject.name, IDs: ids(home.homeID())})
	}
	strangers := map[stranger]int{}
	find := func(m mention, in *profile, place int) int {
		if who := c.personOf[c.resolve(m)]; who != nil {
			return places[who]
		}
		key := m.stranger(in, place)
		if _, ok := strangers[key]; !ok {
			strangers[key] = len(b.People)
			b.People = append(b.People, book.Person{Name: m.name, IDs: ids(key.id)})
		}
		return strangers[key]
	}
	ties := foaf.NewTies(b)
	for from, who := range kept {
		for _, p := range who.profiles {
			for place, known := range p.contacts {
				ties.Add(from, find(known.mention, p, place), known.groups, known.ratings)
			}
		}
	}
	return b
}

// earlierTwin finds a person who is this one by the word of both their documents.
func (c *crawler) earlierTwin(who *person, places map[*person]int) (int, bool) {
	for _, p := range who.profiles[1:] {
		other := c.personOf[p]
		if place, ok := places[other]; ok && slices.Contains(other.profiles, who.profiles[0]) {
			return place, true
		}
	}
	return 0, false
}

func ids(id book.ID) []book.ID {
	if id == "" {
		return nil
	}
	return []book.ID{id}
}
