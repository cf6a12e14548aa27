package privacy

import (
	"cmp"
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// WatchedDays is how far back [Positions.Watchers] counts.
const WatchedDays = 7

// Someone looks far more often than others at farMore times the others' median,
// which counts as at least usualLooks: one a day.
const (
	farMore    = 5
	usualLooks = WatchedDays
)

// Watcher is someone who has lately looked at the caller's position.
type Watcher struct {
	Person string    `json:"person"`
	Looks  int64     `json:"looks"`
	Last   time.Time `json:"last"`
	// ByApp counts the looks that a phone's app made by itself, with each of its own reports.
	ByApp int64 `json:"by_app"`
	// Often says that they look far more often than others.
	Often bool `json:"often"`
	// Sees is the level that shows to them now.
	Sees string `json:"sees"`
	// Stopped says that nothing would show to them wherever the caller is.
	Stopped bool `json:"stopped"`
	// Group, if set, gives them the position, so stopping them takes a block.
	Group string `json:"group,omitempty"`
}

// Watchers returns who looked at the caller's position, those who looked most first.
func (s Positions) Watchers(ctx context.Context, c Caller) (watchers []Watcher, err error) {
	question, err := Declared{}.request(s.Now(), "")
	if err := cmp.Or(c.mayAsPerson(ScopeLocate, ScopeRead), err); err != nil {
		return nil, err
	}
	if err := s.recorder.flush(ctx); err != nil {
		return nil, err
	}
	err = s.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		totals, totalsErr := s.positionLooks(tx, c.person)
		b, blockErr := loadBlock(tx, c.person)
		if err := cmp.Or(totalsErr, blockErr); err != nil {
			return err
		}
		watchers = ranked(totals)
		for i := range watchers {
			w := &watchers[i]
			view, viewErr := positionOf(tx, network, c.person, w.Person, question)
			group, groupErr := b.positionGroup(tx, w.Person)
			if err := cmp.Or(viewErr, groupErr); err != nil {
				return err
			}
			w.Sees, w.Group, w.Stopped = view.Level, group, slices.Contains(b.Block, w.Person) || group == "" && b.stopsPosition(w.Person)
		}
		return nil
	})
	return watchers, err
}

func (s Positions) positionLooks(tx *store.Tx, owner string) (map[string]Watcher, error) {
	totals := map[string]Watcher{}
	err := tx.EachMinute(owner, s.Now().Add(-min(s.KeepLooks, WatchedDays*24*time.Hour)), s.beforeAnyLook().At, func(counts map[store.Look]int64) bool {
		for look, times := range counts {
			if look.What != lookPosition {
				continue
			}
			w := cmp.Or(totals[look.Requester], Watcher{Person: look.Requester, Last: look.At})
			if w.Looks += times; look.App != "" {
				w.ByApp += times
			}
			totals[look.Requester] = w
		}
		return true
	})
	return totals, err
}

func ranked(totals map[string]Watcher) []Watcher {
	watchers := slices.AppendSeq([]Watcher{}, maps.Values(totals))
	slices.SortFunc(watchers, func(a, b Watcher) int { return cmp.Or(cmp.Compare(b.Looks, a.Looks), cmp.Compare(a.Person, b.Person)) })
	for i := range watchers {
		// The lower median of the others, so that a second account does not make the first look usual.
		usual, middle := int64(usualLooks), (len(watchers)-1)/2
		if middle >= i {
			middle++
		}
		if middle < len(watchers) {
			usual = max(usual, watchers[middle].Looks)
		}
		watchers[i].Often = watchers[i].Looks >= farMore*usual
	}
	return watchers
}

func sharesPosition(g *trust.Grant) bool {
	return g.Vouch != trust.VouchOnly && slices.Contains(categoriesOf(g), level.Position)
}

// positionGroup returns a group through which the block grants a person its position, or "".
func (b *block) positionGroup(tx *store.Tx, person string) (string, error) {
	for i := range b.Grants {
		g := &b.Grants[i]
		if g.Group == "" || g.Value == 0 || !sharesPosition(g) {
			continue
		}
		members, private := b.Groups[g.Group]
		if !private {
			shared, err := tx.Group(g.Group)
			if err != nil && !errors.Is(err, store.ErrNotFound) {
				return "", err
			}
			members = shared.Members
		}
		if slices.Contains(members, person) {
			return g.Group, nil
		}
	}
	return "", nil
}

// stopsPosition reports whether the block names a person for its position, and only with 0.
func (b *block) stopsPosition(person string) (stops bool) {
	for i := range b.Grants {
		if g := &b.Grants[i]; g.To == person && sharesPosition(g) {
			if stops = g.Value == 0; !stops {
				break
			}
		}
	}
	return stops
}

// Stop ends a person's sight of the caller's position, and what they pass on of it.
// A grant cannot leave out one of a group, so whoever has it by a group is blocked
// from everything. Nobody gains by either.
func (s Positions) Stop(ctx context.Context, c Caller, person string) (blocked bool, err error) {
	person, err = personName(person)
	if err := cmp.Or(c.mayAsPerson(ScopeLocate, ScopeRead, ScopeWrite), err); err != nil {
		return false, err
	}
	if person == c.person {
		return false, fault.New(fault.Invalid, "that is you: to stop everyone, pause")
	}
	err = s.writeFor(ctx, c, func(tx *store.Tx, network *trust.Snapshot) error {
		_, err := s.update(tx, network, c.person, "", func(d *Draft) error {
			group, err := (&block{Person: *d.Person}).positionGroup(tx, person)
			if blocked = group != ""; blocked {
				d.Block = union(d.Block, []string{person})
				return nil
			}
			return cmp.Or(err, d.stopPosition(person))
		})
		return err
	})
	return blocked, err
}

// stopPosition leaves a person's other categories as they are. The grant of 0 keeps chains from reaching them.
func (d *Draft) stopPosition(person string) error {
	var kept []trust.Grant
	for _, g := range d.Grants {
		if g.To == person && sharesPosition(&g) {
			if g.Categories = without(categoriesOf(&g), level.Position); len(g.Categories) == 0 {
				continue
			}
		}
		kept = append(kept, g)
	}
	d.Grants = kept
	return d.PutGrant("", trust.Grant{To: person, Categories: []string{level.Position}})
}
