package privacy

import (
	"cmp"
	"slices"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/place"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Limits of a context.
const (
	maxContextCategories = 16
	maxContextEntries    = 100 // tags, and attributes
	maxContextText       = 1024
)

// Declared is what a requester says of their request. It is logged, and nothing
// proves it. The moment, the app, hops and damping are not theirs to say.
type Declared struct {
	Purpose, Recipient, Retention string
	Attrs                         map[string]string
}

// About is the item that a question is about, and what is declared.
type About struct {
	// Kind names a ladder. Without it, the item is an event with its place.
	Kind       string
	Categories []string
	Start, End time.Time
	Place      string
	Tags       []string
	Declared
}

// request makes the request's half of a context.
func (d Declared) request(now time.Time, app string) (trust.Context, error) {
	ctx := trust.Context{Request: trust.Request{
		At: now, App: app, Attrs: d.Attrs,
		Purpose: cmp.Or(words.Fold(d.Purpose), "current"), Recipient: cmp.Or(words.Fold(d.Recipient), "ours"),
		Retention: cmp.Or(words.Fold(d.Retention), "no-retention"),
	}}
	for key, value := range d.Attrs {
		if len(d.Attrs) > maxContextEntries || len(key)+len(value) > maxContextText {
			return ctx, fault.New(fault.Invalid, "a request has at most %d attributes, of %d bytes each", maxContextEntries, maxContextText)
		}
	}
	return ctx, fault.From(fault.Invalid, ctx.Validate())
}

// context reads a question as a caller may. The owner's saved places are used for
// the owner alone: anyone else could read them off by asking about "Home".
func (a About) context(network *trust.Snapshot, owner string, c Caller, now time.Time) (trust.Context, place.Place, error) {
	ctx, err := a.request(now, c.app)
	if err != nil {
		return ctx, place.Place{}, err
	}
	long := func(text string) bool { return len(text) > maxContextText }
	if len(a.Categories) > maxContextCategories || len(a.Tags) > maxContextEntries || long(a.Place) ||
		slices.ContainsFunc(a.Categories, long) || slices.ContainsFunc(a.Tags, long) {
		return ctx, place.Place{}, fault.New(fault.Invalid, "an item has at most %d categories and %d tags, and each text at most %d bytes",
			maxContextCategories, maxContextEntries, maxContextText)
	}
	if _, err := network.Levels().Ladder(cmp.Or(a.Kind, level.Event)); err != nil {
		return ctx, place.Place{}, fault.From(fault.Invalid, err)
	}
	ctx.Item = trust.Item{Kind: a.Kind, Categories: a.Categories, Start: a.Start, End: a.End, Tags: a.Tags}
	var where place.Place
	if a.Place != "" {
		var saved place.Saved
		if c.person == owner && c.may(ScopeRead) == nil {
			if saved, _, err = SavedPlaces(network, owner); err != nil {
				return ctx, where, err
			}
		}
		where = place.Read(a.Place, saved)
		ctx.Item.Place = where.Matchable()
	}
	return ctx, where, fault.From(fault.Invalid, ctx.Validate())
}

// answer names the level that a value reaches for the item's kind.
func (a About) answer(levels level.Directory, v level.Value) Answer {
	if kind := words.Fold(a.Kind); kind != "" && kind != level.Event {
		if ladder, err := levels.Ladder(kind); err == nil {
			return Answer{Value: v, Level: ladder.At(v)}
		}
	}
	return Answer{Value: v, Level: LevelName(levels, v)}
}
