package privacy

import (
	"context"
	"fmt"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/store"
)

// What a look was at.
const (
	lookCheck    = "check"
	lookBlur     = "blur"
	lookCalendar = "calendar"
	lookPosition = "position"
)

// Looks is the record of who looked at whose data.
type Looks struct{ *core }

// Look is all like looks of one minute.
type Look = store.CountedLook

// Kept returns how long a look is kept.
func (s Looks) Kept() time.Duration { return s.KeepLooks }

// Dropped returns how many looks this process could not record.
func (s Looks) Dropped() int64 { return s.recorder.dropped.Load() }

// List returns up to limit looks at the caller's data, the newest first. next is
// the cursor of the following page, or "" after the last.
func (s Looks) List(ctx context.Context, c Caller, cursor string, limit int) (looks []Look, next string, err error) {
	if err := c.mayAsPerson(ScopeRead); err != nil {
		return nil, "", err
	}
	after := s.beforeAnyLook()
	if cursor != "" {
		var minute int64
		if _, err := fmt.Sscanf(cursor, "%d-%s", &minute, &after.ID); err != nil {
			return nil, "", fault.New(fault.Invalid, "the cursor is not one that this list gave")
		}
		after.At = time.Unix(minute, 0)
	}
	if err := s.recorder.flush(ctx); err != nil {
		return nil, "", err
	}
	looks, err = s.store.Direct(ctx).Looks(c.person, s.Now().Add(-s.KeepLooks), after, limit+1)
	if len(looks) > limit {
		looks = looks[:limit]
		next = CursorAfter(looks[limit-1])
	}
	return looks, next, public(err)
}

// CursorAfter returns the cursor at which [Looks.List] goes on after a look.
func CursorAfter(look Look) string { return fmt.Sprintf("%d-%s", look.At.Unix(), look.ID) }

// beforeAnyLook is the place in the list before the newest look, even if another
// process's clock is ahead.
func (c *core) beforeAnyLook() Look {
	return Look{Look: store.Look{At: c.Now().AddDate(1, 0, 0)}}
}
