package privacy

import (
	"cmp"
	"context"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/store"
)

// docs/positions.md lists these.
const (
	MaxHistoryDays = 365
	maxZones       = 50
	maxHistorySpan = 7 * 24 * time.Hour
)

// Indefinitely is the end of a pause that lasts until its owner resumes.
var Indefinitely = time.Date(9999, time.January, 1, 0, 0, 0, 0, time.UTC)

// OwnPosition is where the caller is, and how that is held back.
type OwnPosition struct {
	// Latest is the newest report, shared or not.
	Latest position.View `json:"latest"`
	// Shown is what each level shows now, finest first.
	Shown []LevelPosition `json:"shown"`
	Zones []position.Zone `json:"zones"`
	// PausedUntil is zero unless sharing is paused.
	PausedUntil time.Time `json:"paused_until,omitzero"`
	// HistoryDays is 0 while no history is kept.
	HistoryDays int `json:"history_days"`
}

// LevelPosition is what someone who is trusted to one level sees.
type LevelPosition struct {
	Trusted  string        `json:"trusted"`
	Position position.View `json:"position"`
}

// Own returns the caller's position and settings.
func (s Positions) Own(ctx context.Context, c Caller) (OwnPosition, error) {
	if err := c.mayAsPerson(ScopeLocate); err != nil {
		return OwnPosition{}, err
	}
	return readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) (OwnPosition, error) { return s.ownPosition(tx, c.person) })
}

func (c *core) ownPosition(tx *store.Tx, owner string) (OwnPosition, error) {
	w, err := loadWhereabouts(tx, owner)
	if err != nil {
		return OwnPosition{}, err
	}
	now := c.Now()
	own := OwnPosition{Latest: w.Latest(), Zones: append([]position.Zone{}, w.Zones...), HistoryDays: w.historyDays}
	for _, name := range position.Levels {
		own.Shown = append(own.Shown, LevelPosition{name, w.View(name, now)})
	}
	if w.Paused(now) {
		own.PausedUntil = w.Quiet
	}
	return own, nil
}

// set changes a setting. A phone's token, which may only report and locate, cannot.
func (s Positions) set(ctx context.Context, c Caller, work func(*store.Tx, *whereabouts, time.Time) error) error {
	if err := c.mayAsPerson(ScopeLocate, ScopeWrite); err != nil {
		return err
	}
	return s.change(ctx, c, work)
}

// Pause shares no report until a moment, which may be [Indefinitely].
func (s Positions) Pause(ctx context.Context, c Caller, until time.Time) error {
	return s.set(ctx, c, func(_ *store.Tx, w *whereabouts, now time.Time) error {
		if !until.After(now) || until.After(Indefinitely) {
			return fault.New(fault.Invalid, "a pause must end in the future, and before the year 9999")
		}
		w.Pause(until)
		return nil
	})
}

// Resume ends a pause. Reports from the time of the pause stay unshared.
func (s Positions) Resume(ctx context.Context, c Caller) error {
	return s.set(ctx, c, func(_ *store.Tx, w *whereabouts, now time.Time) error {
		if w.Paused(now) {
			w.Pause(now)
		}
		return nil
	})
}

// Forget deletes the caller's position and their history. Their settings stay.
func (s Positions) Forget(ctx context.Context, c Caller) error {
	return s.set(ctx, c, func(tx *store.Tx, w *whereabouts, now time.Time) error {
		w.Forget(now)
		return tx.KeepHistory(c.person, 0, now)
	})
}

// PutZone adds the zone around a point, or replaces the one with its name.
func (s Positions) PutZone(ctx context.Context, c Caller, name, level string, at position.Point, wide bool) (zone position.Zone, err error) {
	err = s.set(ctx, c, func(_ *store.Tx, w *whereabouts, now time.Time) error {
		name, nameErr := label("a zone's name", name)
		if zone, err = position.NewZone(name, level, at, wide); nameErr != nil || err != nil {
			return cmp.Or(nameErr, fault.From(fault.Invalid, err))
		}
		zones := append(withoutZone(w.Zones, name), zone)
		if len(zones) > maxZones {
			return fault.New(fault.Conflict, "you have %d zones already: delete one first", maxZones)
		}
		slices.SortFunc(zones, func(a, b position.Zone) int { return cmp.Compare(a.Name, b.Name) })
		w.SetZones(zones, now)
		return nil
	})
	return zone, err
}

// DeleteZone deletes one of the caller's zones. That shows nothing until their next report.
func (s Positions) DeleteZone(ctx context.Context, c Caller, name string) error {
	return s.set(ctx, c, func(_ *store.Tx, w *whereabouts, now time.Time) error {
		name, _ := label("", name) // no zone has a name that is not valid
		zones := withoutZone(w.Zones, name)
		if len(zones) == len(w.Zones) {
			return errNotFound
		}
		w.SetZones(zones, now)
		return nil
	})
}

func withoutZone(zones []position.Zone, name string) []position.Zone {
	return slices.DeleteFunc(slices.Clone(zones), func(z position.Zone) bool { return z.Name == name })
}

// KeepHistory keeps the caller's reports for so many days, and deletes older ones now. 0 keeps none.
func (s Positions) KeepHistory(ctx context.Context, c Caller, days int) error {
	return s.set(ctx, c, func(tx *store.Tx, w *whereabouts, now time.Time) error {
		if days < 0 || days > MaxHistoryDays {
			return fault.New(fault.Invalid, "history is kept for 1 to %d days, or with 0 not at all", MaxHistoryDays)
		}
		w.historyDays = days
		return tx.KeepHistory(c.person, w.keep(), now)
	})
}

// History returns where the caller was in up to a week, the oldest first. Nobody else can ask for it.
func (s Positions) History(ctx context.Context, c Caller, w Window) ([]position.Fix, error) {
	if err := cmp.Or(c.mayAsPerson(ScopeLocate, ScopeRead), w.check()); err != nil {
		return nil, err
	}
	if w.Until.Sub(w.From) > maxHistorySpan {
		return nil, fault.New(fault.Invalid, "ask for at most 7 days of history at a time")
	}
	return readAs(ctx, s.core, c, ScopeRead, func(tx *store.Tx) ([]position.Fix, error) { return s.history(tx, c.person, w) })
}

func (c *core) history(tx *store.Tx, owner string, w Window) ([]position.Fix, error) {
	points, err := tx.History(owner, w.From, w.Until, c.Now())
	fixes := make([]position.Fix, len(points))
	for i, p := range points {
		fixes[i] = position.Fix{Point: position.Point{Latitude: p.Latitude, Longitude: p.Longitude}, Accuracy: p.Accuracy, Time: p.Taken}
	}
	return fixes, err
}
