// Package book is what the reader of another network's file returns: people,
// whom each knows, and in which groups. Knowing is not trusting, so a book
// holds no grants, only the ratings that its file carries.
package book

import "github.com/kith-trust/kith/level"

// Nobody is the Subject of a book that is about no one person.
const Nobody = -1

// Everyone is the group that holds all of a person's contacts.
const Everyone = "contacts"

// Book is the content of one file. A person is known by their index in People.
type Book struct {
	// Kind names the format for people, as in "Google contacts".
	Kind   string
	People []Person
	// Subject is whose file it is, or Nobody.
	Subject int
	// Personal marks an address book or a list of friends. Its Subject has no
	// name, since the file does not say whose it is.
	Personal bool
	// Groups belong to none of the People.
	Groups []Group
	// Skipped says what was left out and why. Each is a [textfile.Error].
	Skipped []error
}

// Person is someone whom a file mentions.
type Person struct {
	// Name is as [CleanName] leaves it. Two people may have the same.
	Name string
	// IDs tell namesakes apart, and find the person again in a later file.
	IDs []ID
	// Contacts has each person at most once, and never this one.
	Contacts []Contact
	// Groups hold only Contacts. None is called [Everyone].
	Groups []Group
}

// Contact is one person's tie to another.
type Contact struct {
	Person  int
	Ratings []Rating
	// Blocked contacts are in no group, not even [Everyone].
	Blocked bool
}

// Rating is trust that the file itself states. Without a Topic it is general.
type Rating struct {
	Value level.Value
	Topic string
}

// Group is a named set of people, each at most once.
type Group struct {
	Name    string
	Members []int
}
