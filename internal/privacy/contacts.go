package privacy

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Contact is someone whose calendar the caller may see.
type Contact struct {
	Name, DisplayName string
}

// Coverage is how much of someone's time a requester's view accounts for. It
// comes from grants alone, as a check would tell it, and never from events.
type Coverage int

// Where coverage is not Whole, time with no event is not known to be free.
const (
	Unknown Coverage = iota // no category is open, though a conditional grant may show something
	Partial                 // some categories are open
	Whole                   // an event of any category shows, at least as busy
)

// Contacts returns the people who share with the caller, or whose trust reaches
// them, unless the caller has declined. A chain that needs a place or a tag cannot
// be found in advance, so those whose events the caller has seen are listed too.
func (s Views) Contacts(ctx context.Context, c Caller) (contacts []Contact, err error) {
	if err := c.mayAsPerson(ScopeAsk, ScopeRead); err != nil {
		return nil, err
	}
	return s.contactsAmong(ctx, c, func(network *trust.Snapshot, known []string) []string {
		return union(known, network.Sources(c.person, ""))
	})
}

// contact returns someone with their display name only if they are among the caller's contacts.
func (s Views) contact(ctx context.Context, c Caller, name string) (Contact, error) {
	if err := c.mayAsPerson(ScopeAsk); err != nil {
		return Contact{}, err
	}
	found, err := s.contactsAmong(ctx, c, func(*trust.Snapshot, []string) []string { return []string{name} })
	if err != nil || found == nil {
		return Contact{Name: name}, err
	}
	return found[0], nil
}

// contactsAmong tells its candidates who shares with the caller in person, or has been seen.
func (s Views) contactsAmong(ctx context.Context, c Caller, candidates func(network *trust.Snapshot, known []string) []string) (contacts []Contact, err error) {
	// Memory comes first, since looks move from there to the database.
	now, justSeen := s.Now(), s.recorder.ownersSeenBy(c.person)
	err = s.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		seen, seenErr := tx.OwnersSeenBy(c.person)
		declined, declinedErr := tx.DeclinedBy(c.person)
		known := union(network.Grantors(c.person), seen, justSeen)
		contacts = nil
		for _, name := range candidates(network, known) {
			_, listed := slices.BinarySearch(known, name)
			if name == c.person || slices.Contains(declined, name) || !listed && !anyOpen(network, name, c.person, now, now.AddDate(-1, 0, 0), now.AddDate(2, 0, 0)) {
				continue
			}
			if account, err := tx.Account(name); err == nil {
				contacts = append(contacts, Contact{name, account.DisplayName})
			} else if !errors.Is(err, store.ErrNotFound) {
				return err
			}
		}
		return cmp.Or(seenErr, declinedErr)
	})
	return contacts, err
}

// Coverage returns the requester's coverage of an owner's time in each window.
// The caller must be one of the two.
func (s Views) Coverage(ctx context.Context, c Caller, owner, requester string, windows ...Window) ([]Coverage, error) {
	network, err := s.network(ctx)
	if err := cmp.Or(c.mayAsPerson(ScopeAsk), err); err != nil {
		return nil, err
	}
	q, err := Questions(s).pose(network, c, Question{Owner: owner, Requester: requester})
	if err != nil {
		return nil, err
	}
	// busy_elsewhere does not count: a grant of 0 holds a category back from it, and
	// to say so would tell of that grant.
	showsAnything := func(at time.Time) bool {
		q.ctx.Item = trust.Item{Categories: []string{AnyCategory}, Start: at} // a category that no grant names
		return network.Check(q.Owner, q.Requester, q.ctx) > 0
	}
	coverage := make([]Coverage, len(windows))
	for i, w := range windows {
		if showsAnything(w.From) && showsAnything(w.Until.Add(-time.Second)) {
			coverage[i] = Whole
		} else if anyOpen(network, q.Owner, q.Requester, s.Now(), w.From, w.Until) {
			coverage[i] = Partial
		}
	}
	return coverage, nil
}

// anyOpen reports whether a requester has a value in any of an owner's categories of events.
func anyOpen(network *trust.Snapshot, owner, requester string, now, from, until time.Time) bool {
	return slices.ContainsFunc(append(network.Categories(owner), trust.General), func(category string) bool {
		ctx := trust.Context{Item: trust.Item{Categories: []string{category}, Start: from, End: until}, Request: trust.Request{At: now}}
		return category != level.Position && network.Check(owner, requester, ctx) > 0
	})
}
