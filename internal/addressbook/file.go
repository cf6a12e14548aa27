package addressbook

import (
	"errors"
	"fmt"
	"slices"

	"github.com/kith-trust/kith/internal/social/book"
)

const maxNotes = 100

// File is what an upload says of its uploader's own contacts. It is stored as JSON.
type File struct {
	Kind    string  `json:"kind"`
	Entries []Entry `json:"entries,omitempty"`
	// Ratings are those of the groups that stand for the file's own ratings.
	Ratings map[string]book.Rating `json:"ratings,omitempty"`
	// Notes say what was left out, and why.
	Notes []string `json:"notes,omitempty"`
}

// Entry is one contact in a file. Its groups have the file's names.
type Entry struct {
	Name string    `json:"name"`
	IDs  []book.ID `json:"ids,omitempty"`
	Listing
}

// FileOf keeps the contacts of a book's subject. What a file says of other
// people's contacts is not theirs to say, and is dropped.
func FileOf(b *book.Book) (File, error) {
	if b.Subject == book.Nobody {
		return File{}, errors.New("this file is about many people and does not say which of them is you: import your own profile or address book")
	}
	me := b.People[b.Subject]
	switch {
	case len(me.Contacts) == 0:
		return File{}, errors.Join(errors.New("there are no contacts in this file"), errors.Join(b.Skipped[:min(len(b.Skipped), 3)]...))
	case len(me.Contacts) > MaxContacts:
		return File{}, fmt.Errorf("this file has %d contacts, and the limit is %d", len(me.Contacts), MaxContacts)
	}
	f := File{Kind: b.Kind, Ratings: map[string]book.Rating{}, Notes: notesOf(b)}
	groups := map[int][]string{}
	for _, group := range me.Groups {
		for _, member := range group.Members {
			groups[member] = append(groups[member], group.Name)
		}
	}
	for _, contact := range me.Contacts {
		person := b.People[contact.Person]
		entry := Entry{Name: person.Name, IDs: person.IDs[:min(len(person.IDs), maxIDs)], Listing: Listing{Blocked: contact.Blocked}}
		if !contact.Blocked {
			entry.Groups = append([]string{book.Everyone}, groups[contact.Person]...)
			for _, rating := range contact.Ratings {
				f.Ratings[ratedGroup(rating)] = rating
				entry.Groups = append(entry.Groups, ratedGroup(rating))
			}
		}
		f.Entries = append(f.Entries, entry)
	}
	if n := len(f.groups()); n > maxGroups {
		return File{}, fmt.Errorf("this file has %d groups, and the limit is %d", n, maxGroups)
	}
	return f, nil
}

func ratedGroup(r book.Rating) string {
	if r.Topic == "" {
		return "rated " + r.Value.String()
	}
	return "rated " + r.Value.String() + " in " + r.Topic
}

func notesOf(b *book.Book) (notes []string) {
	hearsay := 0
	for i, person := range b.People {
		if i != b.Subject {
			hearsay += len(person.Contacts)
		}
	}
	if hearsay > 0 {
		notes = append(notes, fmt.Sprintf("An upload speaks for you alone, so what it says of other people’s contacts is left out (ties: %d).", hearsay))
	}
	for _, skipped := range b.Skipped[:min(len(b.Skipped), maxNotes)] {
		notes = append(notes, skipped.Error())
	}
	if more := len(b.Skipped) - maxNotes; more > 0 {
		notes = append(notes, fmt.Sprintf("And %d more, which kith convert lists.", more))
	}
	return notes
}

// groups returns the file's groups, sorted.
func (f File) groups() []string {
	var all []string
	for _, entry := range f.Entries {
		all = append(all, entry.Groups...)
	}
	return distinct(all)
}

func distinct(texts []string) []string { return slices.Compact(slices.Sorted(slices.Values(texts))) }
