package vcard

import (
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/textfile"
)

// Groups in groups may take this many steps to fill, and one more for every
// few bytes of the file. A chain of them would else cost the square of its length.
const (
	freeSteps    = 100_000
	bytesPerStep = 8
)

// directory finds the card that a MEMBER refers to.
type directory struct {
	cards  map[book.ID]target
	groups []*group
}

// target is a person or a group. It is neither if several cards have the ID.
type target struct {
	person int
	group  *group
}

type group struct {
	name    string
	line    int
	members []member
	people  []int
	inner   []*group
	// reachedFrom is the last group whose filling came by.
	reachedFrom *group
}

func (d *directory) register(id book.ID, card target) {
	if d.cards == nil {
		d.cards = map[book.ID]target{}
	}
	if known, ok := d.cards[id]; ok && known != card {
		card = target{}
	}
	if id != "" {
		d.cards[id] = card
	}
}

func (p *parser) addGroup(c *card) {
	g := &group{name: c.name(), line: c.line, members: c.members}
	if g.name == "" {
		p.Skip(c.line, "skipped a group with no name")
		return
	}
	p.groups = append(p.groups, g)
	p.register(c.uid, target{group: g})
}

// fillGroups waits for the end of the file, as a member may follow its group.
func (p *parser) fillGroups(file string, size int) error {
	if len(p.groups) == 0 {
		return nil
	}
	for index, person := range p.Book().People {
		for _, id := range person.IDs {
			p.register(id, target{person: index})
		}
	}
	for _, g := range p.groups {
		for _, m := range g.members {
			p.resolve(g, m)
		}
	}
	steps := freeSteps + size/bytesPerStep
	for _, outer := range p.groups {
		outer.reachedFrom = outer
		var people []int
		for queue := []*group{outer}; len(queue) > 0; queue = queue[1:] {
			g := queue[0]
			if steps -= len(g.people) + len(g.inner); steps < 0 {
				return textfile.Errorf(file, outer.line, "%w: too many groups are inside other groups", textfile.ErrTooLarge)
			}
			people = append(people, g.people...)
			for _, inner := range g.inner {
				if inner.reachedFrom != outer {
					inner.reachedFrom = outer
					queue = append(queue, inner)
				}
			}
		}
		p.Group(book.Label(outer.name), people...)
	}
	return p.Err()
}

func (p *parser) resolve(g *group, m member) {
	var address book.ID
	switch scheme, _, _ := strings.Cut(strings.ToLower(m.uri), ":"); scheme {
	case "mailto":
		address = book.Mail(m.uri)
	case "tel":
		address = book.Phone(m.uri)
	}
	card, found := p.cards[uid(m.uri)]
	if !found {
		card, found = p.cards[address]
	}
	switch {
	case card.group != nil:
		g.inner = append(g.inner, card.group)
	case card.person != 0:
		g.people = append(g.people, card.person)
	case found:
		p.Skip(m.line, "skipped a member of %q: several cards have %.80q", g.name, m.uri)
	case address != "":
		g.people = append(g.people, p.Add(book.Entry{Line: m.line, IDs: []book.ID{address}}))
	default:
		p.Skip(m.line, "skipped a member of %q: the file has no card for %.80q", g.name, m.uri)
	}
}
