package foaf

import (
	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/words"
)

type (
	pair   struct{ from, to int }
	ofPair struct {
		pair
		name string
	}
)

// Ties adds contacts, groups and ratings to a book, each once.
type Ties struct {
	book     *book.Book
	contacts map[pair]int
	ratings  map[ofPair]int
	// groups has each group under its owner and Nobody, and again under its owner and each member.
	groups map[ofPair]int
}

// NewTies starts on a book that has no ties yet.
func NewTies(b *book.Book) Ties {
	return Ties{b, map[pair]int{}, map[ofPair]int{}, map[ofPair]int{}}
}

// Add makes one person the contact of another, unless they are the same.
func (t Ties) Add(from, to int, groups []string, ratings []book.Rating) {
	if from == to {
		return
	}
	t.contact(pair{from, to})
	for _, name := range groups {
		t.group(pair{from, to}, name)
	}
	for _, rating := range ratings {
		t.rate(pair{from, to}, rating)
	}
}

func (t Ties) contact(p pair) *book.Contact {
	person := &t.book.People[p.from]
	if _, ok := t.contacts[p]; !ok {
		t.contacts[p] = len(person.Contacts)
		person.Contacts = append(person.Contacts, book.Contact{Person: p.to})
	}
	return &person.Contacts[t.contacts[p]]
}

// group puts p.to into a group of p.from, who may be Nobody.
func (t Ties) group(p pair, name string) {
	groups := &t.book.Groups
	if p.from != book.Nobody {
		t.contact(p)
		groups = &t.book.People[p.from].Groups
	}
	folded := words.Fold(name)
	group, member := ofPair{pair{p.from, book.Nobody}, folded}, ofPair{p, folded}
	index, ok := t.groups[group]
	if !ok {
		index = len(*groups)
		t.groups[group], *groups = index, append(*groups, book.Group{Name: name})
	}
	if _, ok := t.groups[member]; !ok {
		t.groups[member], (*groups)[index].Members = index, append((*groups)[index].Members, p.to)
	}
}

// rate keeps the lower of two ratings on one topic.
func (t Ties) rate(p pair, rating book.Rating) {
	contact, key := t.contact(p), ofPair{p, words.Fold(rating.Topic)}
	if index, ok := t.ratings[key]; ok {
		contact.Ratings[index].Value = min(contact.Ratings[index].Value, rating.Value)
		return
	}
	t.ratings[key], contact.Ratings = len(contact.Ratings), append(contact.Ratings, rating)
}
