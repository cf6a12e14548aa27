package privacy

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/calendar"
	"github.com/kith-trust/kith/internal/calendar/edit"
	"github.com/kith-trust/kith/internal/place"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Inspection is one occurrence of the caller's own, and all that follows from it.
type Inspection struct {
	StoredEvent
	// View is the owner's. Occurrence picks it among the event's.
	View       calendar.View
	Occurrence time.Time
	Repeats    bool
	Draft      edit.Draft
	// Place is how its place was read.
	Place place.Place
	// Levels is what each level would show if there were no cap, the lowest first.
	Levels []LevelView
	// Watchers are the people who see it now, at the level that they get after any
	// cap. Someone who sees it only as busy from another category has no chain.
	Watchers []Member
	// Caps is what each cap would do, from none down to [Hidden].
	Caps []CapEffect
}

// LevelView is what one level shows of an event. Shown is nil where that is nothing.
type LevelView struct {
	Level string
	*calendar.Shown
}

// Inspect opens an occurrence: the first, if none is given.
func (s Events) Inspect(ctx context.Context, c Caller, id string, occurrence time.Time) (in Inspection, err error) {
	if err := c.mayAsPerson(ScopeRead); err != nil {
		return in, err
	}
	var row store.Event
	var own *owned
	err = s.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		if row, err = tx.Event(c.person, id); err == nil {
			own, err = s.loadOwned(tx, network, c.person, []store.Event{row})
		}
		return err
	})
	if err != nil {
		return in, err
	}
	if len(own.events) == 0 {
		return in, errNotFound
	}
	o, draft, err := edit.Open(own.events[0].Series, occurrence, own.Zone)
	if err != nil {
		return in, editFault(err)
	}
	d, err := newDecider(own.Sight)
	if err != nil {
		return in, err
	}
	r := d.read(own.events[0], o.Details)
	in = Inspection{
		StoredEvent: describeEvent(row), View: calendar.NewView(o, d.ladders.Show(&r.subject, level.One)),
		Occurrence: occurrenceID(o), Repeats: !o.RecurrenceID.IsZero(), Draft: draft, Place: r.subject.Place,
	}
	for _, rung := range EventLevels(own.Network.Levels()) {
		in.Levels = append(in.Levels, LevelView{rung.Name, d.ladders.Show(&r.subject, rung.From)})
	}
	in.Watchers = d.under(r, r.cap, own.watchers(r.item, o.Start, o.End))
	in.Caps = own.capEffects(d, r, o, in.Watchers)
	return in, nil
}

// EventLevels returns the levels of events and of their places, the lowest first.
func EventLevels(levels level.Directory) []level.Level {
	// Every directory has these two.
	event, _ := levels.Ladder(level.Event)
	place, _ := levels.Ladder(level.Place)
	all := slices.Concat(event.Levels(), place.Levels())
	slices.SortStableFunc(all, func(a, b level.Level) int { return cmp.Compare(a.From, b.From) })
	return slices.CompactFunc(all, func(a, b level.Level) bool { return a.From == b.From })
}

// owned is an owner's events as anyone else would be shown them: a sight with no requester.
type owned struct {
	Sight
	events []Event
	spread []string // the categories that have a spread
}

func (c *core) loadOwned(tx *store.Tx, network *trust.Snapshot, owner string, rows []store.Event) (*owned, error) {
	own := &owned{Sight: Sight{Network: network, Owner: owner}}
	calendars, calendarsErr := tx.Calendars(owner)
	b, blockErr := loadBlock(tx, owner)
	var zoneErr, requestErr error
	own.Zone, zoneErr = zoneOf(tx, owner)
	own.Context, requestErr = Declared{}.request(c.Now(), "")
	if err := cmp.Or(calendarsErr, blockErr, zoneErr, requestErr); err != nil {
		return nil, err
	}
	own.spread = slices.Collect(maps.Keys(b.Spread))
	own.Categories, own.events = c.prepare(network, calendars, rows)
	return own, nil
}

// watchers returns the audience of an item, and then those to whom it is busy
// by busy_elsewhere. No cap is applied.
func (own *owned) watchers(item trust.Item, start, end time.Time) []Member {
	ctx := own.Context
	item.Start, item.End = start, end
	ctx.Item = item
	levels := own.Network.Levels()
	var members []Member
	tried := map[string]bool{}
	for _, a := range own.Network.Audience(own.Owner, ctx) {
		members, tried[a.Person] = append(members, memberOf(own.Owner, a, Answer{a.Value, LevelName(levels, a.Value)})), true
	}
	if own.spread == nil || slices.Contains(item.Categories, level.Position) {
		return members
	}
	busy, _ := levels.Value(level.Busy) // every directory has it
	for _, category := range union(own.spread, own.Network.Categories(own.Owner), []string{trust.General}) {
		elsewhere := own.Context
		elsewhere.Item = trust.Item{Categories: []string{category}, Start: start, End: end}
		for _, a := range own.Network.Audience(own.Owner, elsewhere) {
			if !tried[a.Person] && own.Network.BusyElsewhere(own.Owner, a.Person, ctx) {
				members = append(members, Member{Person: a.Person, Answer: Answer{busy, level.Busy}})
			}
			tried[a.Person] = true
		}
	}
	return members
}
