package privacy

import (
	"errors"
	"strings"
	"time"
	"unicode/utf8"

	"github.com/kith-trust/kith/internal/calendar"
	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/internal/words"
)

// Sync serves calendars as collections of named objects, for CalDAV. The caller's
// own hold what was stored. Someone else's is read-only and made of views.
type Sync struct{ *core }

// Collection is one of the caller's calendars, or all that they see of someone else's.
type Collection struct {
	// Path is one segment of an address, not escaped.
	Path           string
	Name, Category string
	// Owner is set only for someone else's.
	Owner    string
	ReadOnly bool
	// Props are what clients have set, by "{namespace}local", as inner XML.
	Props map[string]string
}

// Object is a whole VCALENDAR with one series, to-do or journal entry.
type Object struct {
	// ETag has no quotation marks, here or in a [Precondition].
	Name, ETag, Data string
	// Component is VEVENT, VTODO or VJOURNAL.
	Component string
	// Series is set by [Object.Parse].
	Series *calendar.Series
}

const eventComponent = "VEVENT"

// Parse reads the Data of an event into Series. It leaves other objects as they are.
func (o *Object) Parse() (err error) {
	if o.Series == nil && o.Component == eventComponent {
		o.Series, err = parseStored(store.Event{ID: o.ETag, Data: o.Data})
	}
	return err
}

// Query picks objects.
type Query struct {
	// Names, unless nil, are the only ones wanted.
	Names []string
	// From and Until leave out most events that are outside them. A zero one is open.
	From, Until time.Time
	WithData    bool
}

// Changes is what happened to a collection up to a token.
type Changes struct {
	Token string
	// Changed has no Data.
	Changed []Object
	Removed []string
}

// Precondition is what must hold of an object for it to be written.
type Precondition struct {
	// IfMatch is the ETag that it must have, or "*" for any.
	IfMatch string
	// IfNoneMatch says that it must not exist.
	IfNoneMatch bool
}

func (p Precondition) check(exists bool, etag string) error {
	if p.IfNoneMatch && exists || p.IfMatch != "" && (!exists || p.IfMatch != "*" && p.IfMatch != etag) {
		return fault.New(fault.Stale, "this has changed since you read it: read it again")
	}
	return nil
}

// The faults for which CalDAV has a word of its own. Test for them with [errors.Is].
var (
	ErrUnknownToken = fault.New(fault.Invalid, "the sync token is unknown or too old: sync from the start")
	errUIDConflict  = fault.New(fault.Conflict, "a UID belongs to one object of a calendar, and cannot change")
	ErrInvalidData  = fault.New(fault.Invalid, "this is not a valid calendar object")
	ErrReadOnly     = fault.New(fault.Denied, "this calendar is read-only")
)

// UIDConflictError names the object that already has a UID.
type UIDConflictError struct{ Name string }

func (e *UIDConflictError) Error() string { return errUIDConflict.Error() }
func (e *UIDConflictError) Unwrap() error { return errUIDConflict }

func invalidData(why error) error { return errors.Join(fault.From(fault.Invalid, why), ErrInvalidData) }

const maxSegmentBytes = 255

// checkSegment checks the path of a collection or the name of an object.
func checkSegment(name string) error {
	if name == "" || name == "." || name == ".." || len(name) > maxSegmentBytes || !utf8.ValidString(name) ||
		strings.ContainsAny(name, "/\uFFFD") || strings.ContainsFunc(name, words.Unprintable) {
		return fault.New(fault.Invalid, "a name in an address must be 1 to %d bytes of text, with no slash", maxSegmentBytes)
	}
	return nil
}
