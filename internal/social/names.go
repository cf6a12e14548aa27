package social

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/words"
)

// readableSchemes are the kinds of ID that mean something to a reader, best first.
var readableSchemes = []string{"mailto", "acct", "tel", "nick", "url", "node"}

// register hands out names, each once.
type register struct {
	taken map[string]bool
	last  map[string]int // the last number that each name was given
}

func newRegister() register { return register{map[string]bool{}, map[string]int{}} }

func (r register) claim(name string) bool {
	free := !r.taken[name]
	r.taken[name] = true
	return free
}

// numbered claims the name with its next free number, from first on.
func (r register) numbered(name string, first int) string {
	for n := max(r.last[name]+1, first); ; n++ {
		if candidate := fmt.Sprintf("%s (%d)", name, n); r.claim(candidate) {
			r.last[name] = n
			return candidate
		}
	}
}

// distinctNames gives each person a name of their own. The owner, unless
// [book.Nobody], gets ownerName.
func distinctNames(people []book.Person, owner int, ownerName string) []string {
	names, folded := make([]string, len(people)), make([]string, len(people))
	bearers, spelled := make(map[string]int, len(people)), map[string]int{}
	for i, person := range people {
		if names[i] = plainName(person); i == owner {
			names[i] = ownerName
		}
		folded[i] = words.Fold(names[i])
		bearers[folded[i]]++
	}
	type heldID struct {
		name string
		id   book.ID
	}
	r, holders := newRegister(), map[heldID]int{}
	var namesakes []int
	for i, person := range people {
		if bearers[folded[i]] > 1 {
			spelled[names[i]]++
			for _, id := range person.IDs {
				holders[heldID{folded[i], id}]++
			}
		}
		if i == owner || bearers[folded[i]] == 1 {
			r.claim(names[i])
		} else {
			namesakes = append(namesakes, i)
		}
	}
	ids := make(map[int][]book.ID, len(namesakes))
	for _, i := range namesakes {
		ids[i] = slices.SortedFunc(slices.Values(people[i].IDs), byReadability)
	}
	slices.SortStableFunc(namesakes, func(a, b int) int {
		return cmp.Or(cmp.Compare(names[a], names[b]), slices.Compare(ids[a], ids[b]))
	})
	for _, i := range namesakes {
		name := names[i]
		own := slices.IndexFunc(ids[i], func(id book.ID) bool {
			return readability(id) < len(readableSchemes) && holders[heldID{folded[i], id}] == 1 && words.Fold(id.Text()) != folded[i]
		})
		if own >= 0 {
			names[i] = fmt.Sprintf("%s (%s)", name, book.CleanName(ids[i][own].Text()))
		}
		if own < 0 && spelled[name] > 1 || !r.claim(names[i]) {
			names[i] = r.numbered(name, 1)
		}
	}
	return names
}

func plainName(person book.Person) string {
	if person.Name == "" && len(person.IDs) > 0 {
		return cmp.Or(book.CleanName(slices.MinFunc(person.IDs, byReadability).Text()), "unnamed")
	}
	return cmp.Or(person.Name, "unnamed")
}

func readability(id book.ID) int {
	scheme, _, _ := strings.Cut(string(id), ":")
	if rank := slices.Index(readableSchemes, scheme); rank >= 0 {
		return rank
	}
	return len(readableSchemes)
}

func byReadability(a, b book.ID) int {
	return cmp.Or(cmp.Compare(readability(a), readability(b)), cmp.Compare(a, b))
}

// namedGroups spells groups out, sorted, and keeps two of one name apart.
func namedGroups(groups []book.Group, names []string) map[string][]string {
	if len(groups) == 0 {
		return nil
	}
	named, r := make(map[string][]string, len(groups)+1), newRegister()
	for _, group := range groups {
		name := cmp.Or(book.GroupName(group.Name), "unnamed")
		if !r.claim(name) {
			name = r.numbered(name, 2)
		}
		members := make([]string, len(group.Members))
		for i, member := range group.Members {
			members[i] = names[member]
		}
		slices.Sort(members)
		named[name] = members
	}
	return named
}
