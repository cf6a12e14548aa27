package privacy

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"slices"
	"time"

	"golang.org/x/text/unicode/norm"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// maxFixes is the most positions in one report.
const maxFixes = 10_000

// Positions takes reports from people's phones, and shows each requester the latest as far as they are trusted.
type Positions struct{ *core }

// Friend is someone whose position shows.
type Friend struct {
	Person      string        `json:"person"`
	DisplayName string        `json:"display_name"`
	Position    position.View `json:"position"`
}

// whereabouts is a person's stored position.
type whereabouts struct {
	position.Track
	historyDays int
}

func loadWhereabouts(tx *store.Tx, owner string) (*whereabouts, error) {
	stored, err := tx.Position(owner)
	if err != nil {
		return nil, err
	}
	w := &whereabouts{historyDays: stored.HistoryDays}
	if err := json.Unmarshal([]byte(stored.Track), &w.Track); err != nil {
		return nil, fmt.Errorf("the stored position of %s cannot be read", owner) // the cause may quote it
	}
	return w, nil
}

func (w *whereabouts) keep() time.Duration { return time.Duration(w.historyDays) * 24 * time.Hour }

// change saves the caller's whereabouts as work leaves them. The clock is read
// within the write, so that no step passes unseen while it waits for its turn.
func (s Positions) change(ctx context.Context, c Caller, work func(*store.Tx, *whereabouts, time.Time) error) error {
	return s.write(ctx, func(tx *store.Tx) error {
		w, err := loadWhereabouts(tx, c.person)
		if err := cmp.Or(s.checkStillValid(tx, c), err); err != nil {
			return err
		}
		if err := work(tx, w, s.Now()); err != nil {
			return err
		}
		track, err := json.Marshal(w.Track)
		return cmp.Or(err, tx.SavePosition(c.person, store.Position{Track: string(track), HistoryDays: w.historyDays}))
	})
}

// Report takes the caller's positions, in any order. If one is not valid, none is
// taken. With none, it only checks that the caller may report.
func (s Positions) Report(ctx context.Context, c Caller, fixes ...position.Fix) error {
	if err := c.mayAsPerson(ScopeReport); err != nil || len(fixes) == 0 {
		return err
	}
	if len(fixes) > maxFixes {
		return fault.New(fault.TooLarge, "a report has at most %d positions", maxFixes)
	}
	for _, f := range fixes {
		if err := f.Validate(); err != nil {
			return fault.From(fault.Invalid, err)
		}
	}
	return s.change(ctx, c, func(tx *store.Tx, w *whereabouts, now time.Time) error {
		w.Report(fixes, now)
		var points []store.HistoryPoint
		for _, f := range fixes {
			if f = f.NoLaterThan(now); f.Time.Add(w.keep()).After(now) && w.historyDays > 0 {
				points = append(points, store.HistoryPoint{Taken: f.Time, Latitude: f.Latitude, Longitude: f.Longitude, Accuracy: f.Accuracy})
			}
		}
		return tx.AddHistory(c.person, points, w.keep())
	})
}

// Of returns what the caller sees of where an owner is, and records the look. An
// unknown owner, a forbidden one and one with no position all give [position.Nothing].
func (s Positions) Of(ctx context.Context, c Caller, owner string, d Declared) (position.View, error) {
	scopes := []Scope{ScopeLocate}
	// A phone's token must not read its owner's point from inside a zone.
	if norm.NFC.String(owner) == c.person {
		scopes = append(scopes, ScopeRead)
	}
	if err := c.mayAsPerson(scopes...); err != nil {
		return position.Nothing, err
	}
	view, question, err := s.view(ctx, &owner, new(c.person), d)
	if err == nil {
		s.recorder.record(owner, c.person, lookPosition, []string{level.Position}, view.Level, question.Request)
	}
	return view, err
}

// As returns exactly what another person sees of where the caller is.
func (s Positions) As(ctx context.Context, c Caller, requester string, d Declared) (position.View, error) {
	if err := c.mayAsPerson(ScopeLocate, ScopeRead); err != nil {
		return position.Nothing, err
	}
	view, _, err := s.view(ctx, new(c.person), &requester, d)
	return view, err
}

// view puts both names into the form in which they are stored.
func (s Positions) view(ctx context.Context, owner, requester *string, d Declared) (view position.View, question trust.Context, err error) {
	var ownerErr, requesterErr error
	*owner, ownerErr = personName(*owner)
	*requester, requesterErr = personName(*requester)
	question, err = d.request(s.Now(), "")
	if err := cmp.Or(ownerErr, requesterErr, err); err != nil {
		return position.Nothing, question, err
	}
	err = s.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) (err error) {
		// A stranger could tell by the time that it takes whether there is a position.
		if view = position.Nothing; network.MayReach(*owner, *requester) {
			view, err = positionOf(tx, network, *owner, *requester, question)
		}
		return err
	})
	return view, question, err
}

// positionOf returns the finest view that the requester's value reaches. Conditions
// test the very view that would show, and the moment of asking. If they tested the
// newest report, access would come and go at the instant that it crossed a border.
func positionOf(tx *store.Tx, network *trust.Snapshot, owner, requester string, question trust.Context) (position.View, error) {
	// A guest's link leads only to a calendar.
	if IsGuest(requester) {
		return position.Nothing, nil
	}
	w, err := loadWhereabouts(tx, owner)
	switch {
	case err != nil:
		return position.Nothing, err
	case owner == requester:
		return w.Latest(), nil
	}
	ladder, _ := network.Levels().Ladder(level.Position) // every directory has it
	for _, name := range position.Levels {
		view := w.View(name, question.Request.At)
		question.Item = trust.Item{Kind: level.Position, Start: question.Request.At, Place: view.Parts}
		if network.Check(owner, requester, question) >= ladder.Threshold(name) {
			return view, nil
		}
	}
	return position.Nothing, nil
}

// Friends returns everyone whose position the caller sees, by name, but for those
// whose share the caller has declined. It records a look at each, made through an
// app if one is named. No grant's condition sees that name, since nothing proves it.
func (s Positions) Friends(ctx context.Context, c Caller, app string) (friends []Friend, err error) {
	question, err := Declared{}.request(s.Now(), "")
	if err := cmp.Or(c.mayAsPerson(ScopeLocate), err); err != nil {
		return nil, err
	}
	err = s.readWithNetwork(ctx, func(tx *store.Tx, network *trust.Snapshot) error {
		friends = []Friend{}
		declined, err := tx.DeclinedBy(c.person)
		if err != nil {
			return err
		}
		for _, owner := range network.Sources(c.person, level.Position) {
			view, err := positionOf(tx, network, owner, c.person, question)
			if err != nil {
				return err
			}
			if view.Level == level.None || slices.Contains(declined, owner) {
				continue
			}
			account, err := tx.Account(owner)
			if err != nil {
				return err
			}
			friends = append(friends, Friend{owner, account.DisplayName, view})
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	question.Request.App = app
	for _, friend := range friends {
		s.recorder.record(friend.Person, c.person, lookPosition, []string{level.Position}, friend.Position.Level, question.Request)
	}
	return friends, nil
}
