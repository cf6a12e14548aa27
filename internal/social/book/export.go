package book

import (
	"slices"

	"github.com/kith-trust/kith/internal/textfile"
	"github.com/kith-trust/kith/internal/words"
)

const (
	// maxIDs bounds what is kept of one person.
	maxIDs = 32
	// maxSkipped bounds the notes on a file, which are larger than its lines.
	maxSkipped = 1000
	// A contact or a group takes far more memory than the shortest row that names one.
	maxContacts = 200_000
	maxGroups   = 20_000
	maxMembers  = 1_000_000
)

// Entry is one card or row of a personal export, as it stands in the file.
type Entry struct {
	Line    int
	Name    string // if empty, the first ID serves
	IDs     []ID   // may hold "" and repeats
	Groups  []string
	Blocked bool
}

// Identify adds an ID, unless it is "" or the entry has as many as are kept.
func (e *Entry) Identify(id ID) {
	if id != "" && len(e.IDs) < maxIDs {
		e.IDs = append(e.IDs, id)
	}
}

// Export gathers the entries of a personal export into a [Book].
type Export struct {
	file    string
	book    Book
	known   map[namedID]int
	groups  map[string]int
	members map[[2]int]bool
	skipped int
	err     error
}

type namedID struct {
	name string
	id   ID
}

// NewExport starts a book. The file's name is for messages.
func NewExport(file, kind string) *Export {
	return &Export{
		file:  file,
		book:  Book{Kind: kind, People: []Person{{}}, Personal: true},
		known: map[namedID]int{}, groups: map[string]int{}, members: map[[2]int]bool{},
	}
}

// Add takes an entry and returns its person, or Nobody if it names no one.
// Entries are one person only if they share both the name and an ID, and no
// surer ID differs: a father and a son may have one name and one telephone.
func (e *Export) Add(entry Entry) int {
	ids := slices.DeleteFunc(slices.Clone(entry.IDs), func(id ID) bool { return id == "" })
	name := CleanName(entry.Name)
	if name == "" && len(ids) > 0 {
		name = CleanName(ids[0].Text())
	}
	if name == "" {
		e.Skip(entry.Line, "skipped a contact with no name and no address")
		return Nobody
	}
	folded := words.Fold(name)
	index := e.find(folded, ids)
	if index == Nobody {
		if e.full(len(e.book.People)-1, maxContacts, "contacts") {
			return Nobody
		}
		index = len(e.book.People)
		e.book.People = append(e.book.People, Person{Name: name})
		e.book.People[0].Contacts = append(e.book.People[0].Contacts, Contact{Person: index})
	}
	person := &e.book.People[index]
	for _, id := range ids {
		if len(person.IDs) < maxIDs && !slices.Contains(person.IDs, id) {
			person.IDs = append(person.IDs, id)
			e.known[namedID{folded, id}] = index
		}
	}
	if entry.Blocked {
		e.book.People[0].Contacts[index-1].Blocked = true
	}
	for _, group := range entry.Groups {
		e.Group(group, index)
	}
	return index
}

func (e *Export) find(folded string, ids []ID) int {
	var has [sureKey + 1]bool
	for _, id := range ids {
		has[id.sureness()] = true
	}
	for sureness := sureKey; sureness >= surePhone; sureness-- {
		differs := func(id ID) bool { return id.sureness() > sureness && has[id.sureness()] }
		for _, id := range ids {
			if id.sureness() != sureness {
				continue
			}
			if index, ok := e.known[namedID{folded, id}]; ok && !slices.ContainsFunc(e.book.People[index].IDs, differs) {
				return index
			}
		}
	}
	return Nobody
}

// Group puts people whom Add returned into a group, which may stay empty.
// Names that differ only in letter case are one group.
func (e *Export) Group(name string, people ...int) {
	if name = GroupName(name); name == "" {
		return
	}
	owner := &e.book.People[0]
	index, ok := e.groups[words.Fold(name)]
	if !ok {
		if e.full(len(owner.Groups), maxGroups, "groups") {
			return
		}
		index = len(owner.Groups)
		e.groups[words.Fold(name)] = index
		owner.Groups = append(owner.Groups, Group{Name: name})
	}
	for _, person := range people {
		if person != Nobody && !e.members[[2]int{index, person}] && !e.full(len(e.members), maxMembers, "places in groups") {
			e.members[[2]int{index, person}] = true
			owner.Groups[index].Members = append(owner.Groups[index].Members, person)
		}
	}
}

func (e *Export) full(count, limit int, what string) bool {
	if count >= limit && e.err == nil {
		e.err = textfile.Errorf(e.file, 0, "%w: the limit is %d %s", textfile.ErrTooLarge, limit, what)
		e.Skip(0, "skipped all past the first %d %s", limit, what)
	}
	return count >= limit
}

// Err is not nil once a limit has left something out. A reader then stops, and returns it.
func (e *Export) Err() error { return e.err }

// Skip records what was left out at a line, and why. Past maxSkipped notes it
// keeps their count and the last, which may say that the file is cut short.
func (e *Export) Skip(line int, format string, args ...any) {
	if e.skipped++; e.skipped > maxSkipped+2 {
		more := textfile.Errorf(e.file, 0, "%d more notes are not shown", e.skipped-maxSkipped-1)
		e.book.Skipped = append(e.book.Skipped[:maxSkipped], more)
	}
	e.book.Skipped = append(e.book.Skipped, textfile.Errorf(e.file, line, format, args...))
}

// Book returns what was gathered.
func (e *Export) Book() *Book {
	owner := &e.book.People[0]
	for i, group := range owner.Groups {
		owner.Groups[i].Members = slices.DeleteFunc(group.Members, func(person int) bool { return owner.Contacts[person-1].Blocked })
	}
	return &e.book
}
