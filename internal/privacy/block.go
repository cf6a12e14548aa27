package privacy

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// block is a person's preferences, with what their grantees have accepted.
type block struct {
	trust.Person
	name string
	// stored and storedAccepted are the two as they were read.
	stored, storedAccepted string
	accepted               map[string][]string
}

func loadBlock(tx *store.Tx, name string) (*block, error) {
	stored, err := tx.Block(name)
	if err != nil {
		return nil, err
	}
	return decodeBlock(stored)
}

func decodeBlock(stored store.Block) (*block, error) {
	b := &block{name: stored.Name, stored: stored.Preferences, storedAccepted: stored.Accepted}
	// Growing the list a step at a time would copy each large grant several times.
	b.Grants = slices.Grow(b.Grants, strings.Count(stored.Preferences, `"value":`))
	if err := json.Unmarshal([]byte(stored.Preferences), &b.Person); err != nil {
		return nil, fmt.Errorf("the stored preferences of %s: %w", b.name, err)
	}
	if len(b.Grants) == 0 {
		b.Grants = nil
	}
	return b, b.decodeAccepted()
}

// encode returns the preferences in the one form in which they are stored.
func (b *block) encode() (string, error) {
	for name, members := range b.Groups {
		if members == nil {
			b.Groups[name] = []string{}
		}
	}
	text, err := json.Marshal(b.Person)
	return string(text), err
}

// save stores the block if it has changed, and says whether the preferences had.
func (b *block) save(tx *store.Tx) (changed bool, err error) {
	text, err := b.encode()
	if err != nil {
		return false, err
	}
	offers := b.offers()
	b.trimAcceptances(offers)
	accepted := b.encodeAccepted()
	if changed = text != b.stored; !changed && accepted == b.storedAccepted {
		return false, nil
	}
	if strings.Contains(b.stored, guestSuffix) {
		if err := b.trimGuests(tx); err != nil {
			return false, err
		}
	}
	b.stored, b.storedAccepted = text, accepted
	return changed, tx.SaveBlock(store.Block{Name: b.name, Preferences: text, Accepted: accepted}, b.mentions(offers))
}

// grantees returns whom a grant names, in person or by a private group.
func (b *block) grantees(g *trust.Grant) []string {
	if g.To != "" {
		return []string{g.To}
	}
	return b.Groups[g.Group]
}

// sharedGroups returns the shared groups that the block names.
func (b *block) sharedGroups() []string {
	var groups []string
	for i := range b.Grants {
		groups = append(groups, b.Grants[i].Group)
	}
	for _, d := range b.Damp {
		groups = append(groups, d.Group)
	}
	return slices.DeleteFunc(union(groups), func(name string) bool {
		_, private := b.Groups[name]
		return private || name == ""
	})
}

// mentions leaves out the grantees, whom the trust network knows.
func (b *block) mentions(offers map[string][]string) []store.Mention {
	distinct := map[store.Mention]bool{}
	addressbook.EachPerson(&b.Person, func(name *string) {
		if _, granted := offers[*name]; !granted {
			distinct[store.Mention{Name: *name, Kind: store.MentionPerson}] = true
		}
	})
	for _, group := range b.sharedGroups() {
		distinct[store.Mention{Name: group, Kind: store.MentionGroup}] = true
	}
	return slices.Collect(maps.Keys(distinct))
}
