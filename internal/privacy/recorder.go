package privacy

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

const (
	// A busy server writes less often, as each write costs a row for each owner. It
	// rests for restFactor times as long as it wrote, within these bounds.
	shortestRest, longestRest = time.Second, 10 * time.Second
	restFactor                = 100
	flushTimeout              = time.Minute
	// So many looks are written without waiting. Past maxUnwritten, they are dropped.
	manyUnwritten, maxUnwritten = 500_000, 2_000_000
	// maxKinds keeps looks that all differ from taking more memory than that.
	maxKinds = 200_000
	// Other writers get their turn after this many owners.
	partsPerWrite = 1000
)

// recorder notes looks in memory, and writes them off the request's path.
type recorder struct {
	core    *core
	dropped atomic.Int64

	noting    sync.Mutex
	unwritten *lookBatch
	writing   sync.Mutex
	// left are the parts that a failed write has left.
	left []lookPart

	hurry, quit chan struct{}
	stopped     sync.WaitGroup
}

// lookBatch stores each kind of look once, since most differ only in their two people.
type lookBatch struct {
	numbers map[store.Look]int32
	kinds   []store.Look
	owners  map[ownerMinute]*[]notedLook
	count   int
}

type ownerMinute struct {
	owner  string
	minute int64
}

type notedLook struct {
	requester string
	kind      int32
}

// lookPart also has those who saw events.
type lookPart struct {
	store.LookPart
	seenBy []string
}

func newLookBatch() *lookBatch {
	return &lookBatch{numbers: map[store.Look]int32{}, owners: map[ownerMinute]*[]notedLook{}}
}

func startRecorder(c *core) *recorder {
	r := &recorder{core: c, unwritten: newLookBatch(), hurry: make(chan struct{}, 1), quit: make(chan struct{})}
	r.stopped.Go(func() {
		for rest := shortestRest; ; {
			select {
			case <-r.quit:
				return
			case <-r.hurry:
			case <-time.After(rest):
			}
			start := time.Now()
			if err := r.flush(context.Background()); err != nil {
				c.Log.Warn("cannot record who looked yet", "error", err)
			}
			rest = min(max(restFactor*time.Since(start), shortestRest), longestRest)
		}
	})
	return r
}

func (r *recorder) stop() error {
	close(r.quit)
	r.stopped.Wait()
	return r.flush(context.Background())
}

func (r *recorder) record(owner, requester, what string, categories []string, level string, request trust.Request) {
	if owner == requester {
		return
	}
	category := cmp.Or(words.Fold(strings.Join(categories, ", ")), trust.General)
	if what == LookCalendar && categories == nil {
		category = ""
	}
	if len(category) > maxLabelLength {
		category = fmt.Sprintf("%.*s", maxLabelLength, category)
	}
	kind := store.Look{What: what, Category: category, Level: level, Purpose: request.Purpose, Recipient: request.Recipient, Retention: request.Retention, App: request.App}
	key := ownerMinute{owner, request.At.Unix() / 60}

	r.noting.Lock()
	defer r.noting.Unlock()
	b := r.unwritten
	number, known := b.numbers[kind]
	if b.count >= maxUnwritten || !known && len(b.kinds) >= maxKinds {
		r.dropped.Add(1)
		return
	}
	if !known {
		number = int32(len(b.kinds))
		b.numbers[kind], b.kinds = number, append(b.kinds, kind)
	}
	looks := b.owners[key]
	if looks == nil {
		looks = new([]notedLook)
		b.owners[key] = looks
	}
	*looks = append(*looks, notedLook{requester, number})
	if b.count++; b.count == manyUnwritten || !known && len(b.kinds) == maxKinds/4 {
		select {
		case r.hurry <- struct{}{}:
		default:
		}
	}
}

// flush writes every look that was noted before the call, or keeps them for the next.
func (r *recorder) flush(ctx context.Context) error {
	r.writing.Lock()
	defer r.writing.Unlock()
	// The batch is everyone's, so one caller who hangs up must not cut it short.
	ctx = context.WithoutCancel(ctx)
	if err := r.writeLeft(ctx); err != nil {
		return err
	}
	r.noting.Lock()
	batch := r.unwritten
	r.unwritten = newLookBatch()
	r.noting.Unlock()
	r.left = batch.parts()
	return r.writeLeft(ctx)
}

func (r *recorder) writeLeft(ctx context.Context) error {
	for len(r.left) > 0 {
		chunk := r.left[:min(len(r.left), partsPerWrite)]
		ctx, cancel := context.WithTimeout(ctx, flushTimeout)
		err := r.core.write(ctx, func(tx *store.Tx) error { return writeLooks(tx, chunk) })
		if cancel(); err != nil {
			return err
		}
		r.left = r.left[len(chunk):]
	}
	r.left = nil
	return nil
}

func writeLooks(tx *store.Tx, parts []lookPart) error {
	stored := make([]store.LookPart, len(parts))
	for i, p := range parts {
		stored[i] = p.LookPart
		for _, requester := range p.seenBy {
			if err := tx.NoteSeen(requester, p.Owner, p.At); err != nil {
				return err
			}
		}
	}
	return tx.AddLooks(stored)
}

// parts are in the order of the table's key, so that neighbours share its pages.
func (b *lookBatch) parts() []lookPart {
	starts := make([]string, len(b.kinds))
	for i, kind := range b.kinds {
		starts[i] = kind.Kind()
	}
	parts := make([]lookPart, 0, len(b.owners))
	var lines []byte
	for key, noted := range b.owners {
		p, looks := lookPart{LookPart: store.LookPart{Owner: key.owner, At: time.Unix(key.minute*60, 0)}}, *noted
		slices.SortFunc(looks, func(x, y notedLook) int {
			if x.kind != y.kind {
				return int(x.kind - y.kind)
			}
			return strings.Compare(x.requester, y.requester)
		})
		lines = lines[:0]
		for i, end := 0, 0; i < len(looks); i = end {
			for end < len(looks) && looks[end] == looks[i] {
				end++
			}
			if i == 0 || looks[i-1].kind != looks[i].kind {
				lines = store.AppendLooks(lines, starts[looks[i].kind])
			}
			lines = store.AppendRequester(lines, looks[i].requester, int64(end-i))
			if kind := &b.kinds[looks[i].kind]; kind.What == LookCalendar && kind.Level != level.None && !slices.Contains(p.seenBy, looks[i].requester) {
				p.seenBy = append(p.seenBy, looks[i].requester)
			}
		}
		p.Lines = string(lines)
		parts = append(parts, p)
	}
	slices.SortFunc(parts, func(x, y lookPart) int { return cmp.Or(strings.Compare(x.Owner, y.Owner), x.At.Compare(y.At)) })
	return parts
}
