package circles

import (
	"path"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
)

// Kind is the Kind of the book that [Egos] makes. All of its ties go both ways.
const Kind = "SNAP ego networks"

// IsPath reports whether an archive's member is one that [Egos.Add] takes:
// N.circles, N.edges or N.feat, where N is its owner.
func IsPath(name string) bool {
	owner, extension, _ := strings.Cut(path.Base(name), ".")
	return owner != "" && !notNumber(owner) && (extension == "circles" || extension == "edges" || extension == "feat")
}

// Egos joins the files of several owners into one graph. Make one with [NewEgos].
type Egos struct {
	book   book.Book
	people map[string]int
	ties   map[[2]int]bool
}

// NewEgos starts an empty graph.
func NewEgos() *Egos {
	return &Egos{book: book.Book{Kind: Kind, Subject: book.Nobody}, people: map[string]int{}, ties: map[[2]int]bool{}}
}

// Add reads a file whose name passes [IsPath]. The owner knows everyone in it.
func (e *Egos) Add(name string, text []byte) error {
	number, extension, _ := strings.Cut(path.Base(name), ".")
	owner := e.person(number)
	for line, fields := range rows(text) {
		numbers := fields
		switch {
		case extension == "circles":
			numbers = fields[1:]
		case extension == "feat":
			numbers = fields[:1]
		case len(fields) != 2:
			return textfile.Errorf(name, line, "an edge is two numbers, and this row has %d fields", len(fields))
		}
		if err := checkNumbers(name, line, numbers); err != nil {
			return err
		}
		friends := e.befriend(owner, numbers)
		if extension == "circles" {
			groups := &e.book.People[owner].Groups
			*groups = append(*groups, book.Group{Name: book.GroupName(fields[0]), Members: friends})
		} else if len(friends) == 2 {
			e.tie(friends[0], friends[1])
		}
	}
	return nil
}

// Book returns what was gathered.
func (e *Egos) Book() *book.Book { return &e.book }

// befriend ties people to the owner, and returns each once, without the owner.
func (e *Egos) befriend(owner int, numbers []string) (friends []int) {
	seen := map[int]bool{owner: true}
	for _, number := range numbers {
		if friend := e.person(number); !seen[friend] {
			seen[friend] = true
			e.tie(owner, friend)
			friends = append(friends, friend)
		}
	}
	return friends
}

func (e *Egos) person(number string) int {
	index, known := e.people[number]
	if !known {
		index, number = len(e.book.People), strings.Clone(number)
		e.people[number] = index
		e.book.People = append(e.book.People, book.Person{Name: number, IDs: []book.ID{numberID(number)}})
	}
	return index
}

func (e *Egos) tie(a, b int) {
	if pair := [2]int{min(a, b), max(a, b)}; !e.ties[pair] {
		e.ties[pair] = true
		e.book.People[a].Contacts = append(e.book.People[a].Contacts, book.Contact{Person: b})
		e.book.People[b].Contacts = append(e.book.People[b].Contacts, book.Contact{Person: a})
	}
}
