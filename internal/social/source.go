package social

import (
	"iter"
	"maps"
	"slices"

	"github.com/kith-trust/kith/trust"
)

// Source is the people and groups of one file.
type Source struct {
	// Groups are the shared groups.
	Groups map[string][]string
	// Undefined are the Groups that the file names without saying who is in them.
	Undefined []string
	// People yields each block, sorted by name, as often as asked.
	People iter.Seq2[string, trust.Person]
	// Warnings say what was skipped or guessed.
	Warnings []error
	// Owner is the network's name for the Owner of the [Options], who may have
	// been given by an address.
	Owner string
	// Undirected says that the file itself makes each tie go both ways.
	Undirected bool
	// Kind names another program's format, and Counts is what came of it. A
	// network file and an edge list have no Kind.
	Kind   string
	Counts Counts
}

// Counts sum a network up. Groups are both the shared and the private ones.
type Counts struct{ People, Groups, Grants int }

// Network returns all blocks at once. For a large edge list that takes far more
// memory than ranging over People.
func (s *Source) Network() trust.Network {
	return trust.Network{Groups: s.Groups, People: maps.Collect(s.People)}
}

// Snapshot returns the network for the engine, with the standard levels.
func (s *Source) Snapshot() (*trust.Snapshot, error) {
	editor := new(trust.Snapshot).Edit()
	for _, name := range slices.Sorted(maps.Keys(s.Groups)) {
		if err := editor.SetGroup(name, s.Groups[name]); err != nil {
			return nil, err
		}
	}
	for name, person := range s.People {
		if err := editor.SetPerson(name, person); err != nil {
			return nil, err
		}
	}
	return editor.Snapshot(), nil
}

// setPeople takes the blocks of a network that names so many people.
func (s *Source) setPeople(blocks map[string]trust.Person, people int) {
	s.Counts = Counts{People: people, Groups: len(s.Groups)}
	for _, block := range blocks {
		s.Counts.Groups += len(block.Groups)
		s.Counts.Grants += len(block.Grants)
	}
	s.People = inOrder(blocks)
}

func inOrder(blocks map[string]trust.Person) iter.Seq2[string, trust.Person] {
	names := slices.Sorted(maps.Keys(blocks))
	return func(yield func(string, trust.Person) bool) {
		for _, name := range names {
			if !yield(name, blocks[name]) {
				return
			}
		}
	}
}
