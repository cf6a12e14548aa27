package privacy

import (
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/addressbook"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// AnyCategory stands in a list of categories for a grant that names none.
const AnyCategory = "*"

// offers returns each person to whom the block grants something, with the
// categories that they could pass on.
func (b *block) offers() map[string][]string {
	offers := map[string][]string{}
	for i := range b.Grants {
		g := &b.Grants[i]
		if g.Value == 0 {
			continue
		}
		for _, grantee := range b.grantees(g) {
			categories := offers[grantee]
			if g.Transitive {
				categories = union(categories, categoriesOf(g))
			}
			offers[grantee] = categories
		}
	}
	for _, name := range append(slices.Clone(b.Block), b.name) {
		delete(offers, name)
	}
	return offers
}

func categoriesOf(g *trust.Grant) []string {
	if g.Categories == nil {
		return []string{AnyCategory}
	}
	categories := make([]string, len(g.Categories))
	for i, category := range g.Categories {
		categories[i] = words.Fold(category)
	}
	return categories
}

// hasAccepted reports whether a grantee has agreed to pass on these categories.
// Accepting shows the grantor whom one trusts in them, so it reaches no further.
func (b *block) hasAccepted(grantee string, categories []string) bool {
	accepted, answered := b.accepted[grantee]
	return answered && !slices.ContainsFunc(categories, func(category string) bool { return !includes(accepted, category) })
}

func includes(categories []string, category string) bool {
	return slices.Contains(categories, category) || category != level.Position && slices.Contains(categories, AnyCategory)
}

// common returns the categories that both lists include.
func common(a, b []string) []string {
	return slices.DeleteFunc(union(a, b), func(category string) bool { return !includes(a, category) || !includes(b, category) })
}

// trimAcceptances shrinks each acceptance to what is still offered. The grantee
// sees only the offer, so anything more would open their contacts unbeknown to them.
func (b *block) trimAcceptances(offers map[string][]string) {
	for grantee, accepted := range b.accepted {
		if offered, stands := offers[grantee]; !stands {
			delete(b.accepted, grantee)
		} else if !slices.Equal(accepted, offered) {
			b.accepted[grantee] = common(accepted, offered)
		}
	}
}

// decodeAccepted lets neighbours with the same categories share them.
func (b *block) decodeAccepted() error {
	b.accepted = make(map[string][]string, strings.Count(b.storedAccepted, "\t"))
	var last string
	var categories []string
	for line := range strings.Lines(b.storedAccepted) {
		grantee, text, _ := strings.Cut(strings.TrimSuffix(line, "\n"), "\t")
		if text != last {
			if last, categories = text, nil; json.Unmarshal([]byte(text), &categories) != nil {
				return fmt.Errorf("a stored answer to %s cannot be read", b.name)
			}
		}
		b.accepted[grantee] = categories
	}
	return nil
}

func (b *block) encodeAccepted() string {
	var lines []string
	var last []string
	text := encodeCategories(last)
	for _, grantee := range slices.Sorted(maps.Keys(b.accepted)) {
		if categories := b.accepted[grantee]; !slices.Equal(categories, last) {
			last, text = categories, encodeCategories(categories)
		}
		lines = append(lines, grantee+"\t"+text)
	}
	return strings.Join(lines, "\n")
}

// pending returns the grantees for whom a transitive grant is not yet so.
func (b *block) pending(g *trust.Grant) []string {
	if !g.Transitive {
		return nil
	}
	categories := categoriesOf(g)
	return slices.DeleteFunc(slices.Clone(b.grantees(g)), func(grantee string) bool { return b.hasAccepted(grantee, categories) })
}

// effective returns the preferences as the engine must read them on a server.
func (b *block) effective() trust.Person {
	p := b.Person
	p.Grants = slices.Clone(p.Grants)
	for i := range p.Grants {
		g := &p.Grants[i]
		g.Pending = b.pending(g)
		// An owner sees where their data goes, and must not read a relay's address book from it.
		for _, grantee := range b.grantees(g) {
			if addressbook.IsAnyonesPlaceholder(grantee) {
				g.Unvouched = append(g.Unvouched, grantee)
			}
		}
	}
	keepGuestsOutOfChains(&p)
	return p
}

// accept saves a grantee's agreement to pass on more categories, with any other change to the block.
func (b *block) accept(tx *store.Tx, grantee string, categories []string) error {
	b.accepted[grantee] = union(b.accepted[grantee], categories)
	if _, err := b.save(tx); err != nil {
		return err
	}
	return tx.SetDeclined(b.name, grantee, false)
}

// withdraw ends a grantee's acceptance.
func (b *block) withdraw(tx *store.Tx, grantee string) error {
	delete(b.accepted, grantee)
	_, err := b.save(tx)
	return err
}

// acceptedBy returns the categories that following an invitation accepts.
func (b *block) acceptedBy(link store.Link) []string {
	var then []string
	if json.Unmarshal([]byte(link.PassOn), &then) != nil {
		return nil
	}
	return common(then, b.offers()[link.Person])
}

func encodeCategories(categories []string) string {
	text, _ := json.Marshal(union(categories)) // strings always encode
	return string(text)
}
