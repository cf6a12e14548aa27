package privacy

import (
	"cmp"
	"context"
	"errors"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/kith-trust/kith/internal/calendar"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// MaxWindowDays is the longest window of a view: ten years.
const MaxWindowDays = 3660

// Views shows stored calendars as each person may see them.
type Views struct{ *core }

// Window is a half-open span of time. Whole days are held against it in Until's zone.
type Window struct {
	From, Until time.Time
}

func (w Window) check() error {
	switch {
	case !w.Until.After(w.From):
		return fault.New(fault.Invalid, "until must be after from")
	case w.Until.After(w.From.AddDate(0, 0, MaxWindowDays)):
		return fault.New(fault.Invalid, "a window is at most %d days long", MaxWindowDays)
	}
	return nil
}

// Of returns what the caller sees of an owner's calendars, and records the look.
// An unknown owner and a forbidden one give the same as an empty calendar.
func (s Views) Of(ctx context.Context, c Caller, owner string, w Window, d Declared) ([]calendar.View, error) {
	scope := ScopeAsk
	if norm.NFC.String(owner) == c.person {
		scope = ScopeRead
	}
	if err := c.mayAsPerson(scope); err != nil {
		return nil, err
	}
	return s.look(ctx, owner, c.person, w, d)
}

// look is [Views.Of] for a requester who has proved their name.
func (c *core) look(ctx context.Context, owner, requester string, w Window, d Declared) ([]calendar.View, error) {
	sight, events, err := c.sight(ctx, owner, requester, w, d)
	if err != nil {
		return nil, err
	}
	views, seen, err := sight.look(events)
	if err != nil {
		return nil, err
	}
	c.recordLook(sight, seen)
	return views, nil
}

// levelsSeen holds pairs of an event's true categories and the level at which it showed.
type levelsSeen map[[2]string]bool

func (s Sight) look(events []Event) ([]calendar.View, levelsSeen, error) {
	seen := levelsSeen{}
	s.Seen = func(categories []string, level string) { seen[[2]string{strings.Join(categories, ", "), level}] = true }
	views, err := s.Views(events)
	return views, seen, fault.From(fault.Invalid, err)
}

func (c *core) recordLook(s Sight, seen levelsSeen) {
	for look := range seen {
		c.recorder.record(s.Owner, s.Requester, lookCalendar, look[:1], look[1], s.Context.Request)
	}
	if len(seen) == 0 {
		c.recorder.record(s.Owner, s.Requester, lookCalendar, nil, level.None, s.Context.Request)
	}
}

// As returns exactly what another person sees of the caller's calendars.
func (s Views) As(ctx context.Context, c Caller, requester string, w Window, d Declared) ([]calendar.View, error) {
	if err := c.mayAsPerson(ScopeRead); err != nil {
		return nil, err
	}
	sight, events, err := s.sight(ctx, c.person, requester, w, d)
	if err != nil {
		return nil, err
	}
	views, err := sight.Views(events)
	return views, fault.From(fault.Invalid, err)
}

// sight loads all that a look at an owner's calendars takes, as of one moment.
func (c *core) sight(ctx context.Context, owner, requester string, w Window, d Declared) (Sight, []Event, error) {
	return c.sightOf(ctx, owner, requester, w, d, func(tx *store.Tx, s Sight, _ []Calendar) ([]store.Event, error) {
		return tx.EventsBetween(s.Owner, s.From, s.Until)
	})
}

// sightOf is sight with the events that load returns.
func (c *core) sightOf(ctx context.Context, owner, requester string, w Window, d Declared,
	load func(*store.Tx, Sight, []Calendar) ([]store.Event, error),
) (s Sight, events []Event, err error) {
	s = Sight{From: w.From, Until: w.Until, Zone: time.UTC}
	var ownerErr, requesterErr error
	s.Owner, ownerErr = personName(owner)
	s.Requester, requesterErr = personName(requester)
	s.Context, err = d.request(c.Now(), "")
	if err := cmp.Or(ownerErr, requesterErr, err, w.check()); err != nil {
		return s, nil, err
	}
	if IsGuest(s.Requester) {
		s.Context.Hops = new(0) // no relay can add to what a link shows
	}
	var stored []store.Event
	var calendars []Calendar
	err = c.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		// A stranger could tell a full day from a free one by how long it takes to load.
		if s.Network = network; !network.MayReach(s.Owner, s.Requester) {
			return nil
		}
		if s.Zone, err = zoneOf(tx, s.Owner); err != nil {
			return err
		}
		if calendars, err = tx.Calendars(s.Owner); err != nil {
			return err
		}
		stored, err = load(tx, s, calendars)
		return err
	})
	if err != nil {
		return s, nil, err
	}
	s.Categories, events = c.prepare(s.Network, calendars, stored)
	return s, events, nil
}

// prepare reads stored events, and returns them with their calendars' categories.
func (c *core) prepare(network *trust.Snapshot, calendars []Calendar, stored []store.Event) (categories []string, events []Event) {
	categoryOf := map[string]string{}
	for _, cal := range calendars {
		if categoryOf[cal.ID] = cal.Category; cal.Category != "" {
			categories = append(categories, cal.Category)
		}
	}
	for _, row := range stored {
		series, err := parseStored(row)
		if err != nil {
			// An error would tell a requester that the event exists.
			c.Log.Error("a stored event cannot be read, and is left out", "event", row.ID)
			continue
		}
		events = append(events, Event{Series: series, Category: categoryOf[row.Calendar], Cap: capValue(network.Levels(), row.Cap), row: row})
	}
	return categories, events
}

// zoneOf returns a person's zone, which is UTC without an account.
func zoneOf(tx *store.Tx, person string) (*time.Location, error) {
	account, err := tx.Account(person)
	if errors.Is(err, store.ErrNotFound) {
		return time.UTC, nil
	}
	if err != nil {
		return nil, err
	}
	return LoadZone(account.Zone)
}
