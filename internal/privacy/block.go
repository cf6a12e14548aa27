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
	name     string
	stored   string // the preferences as they were read
	accepted map[string][]string
}

func loadBlock(tx *store.Tx, name string) (*block, error) {
	stored, err := tx.Block(name)
	if err != nil {
		return nil, err
	}
	return decodeBlock(stored)
}

func decodeBlock(stored store.Block) (*block, error) {
	b := &block{name: stored.Name, stored: stored.Preferences, accepted: map[string][]string{}}
	if err := json.Unmarshal([]byte(stored.Preferences), &b.Person); err != nil {
		return nil, fmt.Errorf("the stored preferences of %s: %w", b.name, err)
	}
	for grantee, text := range stored.Accepted {
		var categories []string
		if err := json.Unmarshal([]byte(text), &categories); err != nil {
			return nil, fmt.Errorf("a stored answer to %s: %w", b.name, err)
		}
		b.accepted[grantee] = categories
	}
	return b, nil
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

// save stores the preferences if they have changed, and says whether they had.
func (b *block) save(tx *store.Tx) (changed bool, err error) {
	text, err := b.encode()
	if err != nil || text == b.stored {
		return false, err
	}
	if strings.Contains(b.stored, guestSuffix) {
		if err := b.trimGuests(tx); err != nil {
			return false, err
		}
	}
	b.stored = text
	if err := tx.SavePreferences(b.name, text, b.mentions()); err != nil {
		return false, err
	}
	return true, b.trimAcceptances(tx)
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

func (b *block) mentions() []store.Mention {
	distinct, offers := map[store.Mention]bool{}, b.offers()
	addressbook.EachPerson(&b.Person, func(name *string) {
		kind := store.MentionPerson
		if _, granted := offers[*name]; granted {
			kind = store.MentionGrantee
		}
		distinct[store.Mention{Name: *name, Kind: kind}] = true
	})
	for _, group := range b.sharedGroups() {
		distinct[store.Mention{Name: group, Kind: store.MentionGroup}] = true
	}
	return slices.Collect(maps.Keys(distinct))
}
