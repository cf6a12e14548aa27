package privacy

import (
	"context"
	"errors"
	"sync"
	"sync/atomic"
	"time"

	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// catchUpTimeout is far beyond the time that a million people take to load.
const catchUpTimeout = 30 * time.Minute

// graph caches the trust network. The database is the truth: every answer first
// reads the head of the change log, and catches up to it.
type graph struct {
	current    atomic.Pointer[version]
	catchingUp sync.Mutex
	tokens     tokenCache
}

type version struct {
	head    store.Head
	network *trust.Snapshot
}

// errOvertaken says that the cache has moved past a transaction's moment.
var errOvertaken = errors.New("the transaction is older than the cached network")

// network returns the trust network with every change that was acknowledged before the call.
func (c *core) network(ctx context.Context) (*trust.Snapshot, error) {
	v, err := c.catchUp(ctx)
	if err != nil {
		return nil, err
	}
	return v.network, nil
}

func (c *core) catchUp(ctx context.Context) (*version, error) {
	head, err := c.store.Head(ctx)
	if err != nil {
		return nil, public(err)
	}
	if cached := c.graph.current.Load(); cached != nil && cached.head == head {
		return cached, nil
	}
	// Those who wait here hold no connection, and most then find the work done.
	select {
	case c.behind <- struct{}{}:
	case <-ctx.Done():
		return nil, ctx.Err()
	}
	if cached := c.graph.current.Load(); cached != nil && cached.head == head {
		<-c.behind
		return cached, nil
	}
	// The work outlives the request. Reading a large network takes longer than clients
	// wait, and would never end if each who gave up cut it short.
	done := make(chan error, 1)
	go func() {
		defer func() { <-c.behind }()
		ctx, cancel := context.WithTimeout(c.lifetime, catchUpTimeout)
		defer cancel()
		done <- c.readWithNetwork(ctx, func(*store.Tx, *trust.Snapshot) error { return nil })
	}()
	select {
	case err := <-done:
		return c.graph.current.Load(), err
	case <-ctx.Done():
		return nil, ctx.Err()
	}
}

// readWithNetwork gives work the data and the trust network of the same moment.
// Older grants on newer events, or the reverse, could show what never was shared.
func (c *core) readWithNetwork(ctx context.Context, work func(*store.Tx, *trust.Snapshot) error) error {
	for {
		before := c.graph.current.Load()
		err := c.read(ctx, func(tx *store.Tx) error {
			network, err := c.graph.at(tx, before)
			if err != nil {
				return err
			}
			return work(tx, network)
		})
		if !errors.Is(err, errOvertaken) {
			return err
		}
	}
}

// at returns the network as the transaction sees it. before is what was cached
// before the transaction read anything.
func (g *graph) at(tx *store.Tx, before *version) (*trust.Snapshot, error) {
	head, err := tx.Head()
	if err != nil {
		return nil, err
	}
	if before != nil && before.head == head {
		return before.network, nil
	}
	g.catchingUp.Lock()
	defer g.catchingUp.Unlock()
	from, changes := new(trust.Snapshot), []store.Change{{Kind: store.AllChanged}}
	switch cached := g.current.Load(); {
	case cached == nil:
	case cached.head == head:
		return cached.network, nil
	case cached.head.Seq < head.Seq:
		if changes, err = tx.ChangesAfter(cached.head); err != nil {
			return nil, err
		}
		from = cached.network
	case cached != before:
		return nil, errOvertaken
	default: // the database went back, as after a restore
	}
	network, err := load(tx, from, changes)
	if err == nil {
		g.tokens.advance(head, changes)
		g.current.Store(&version{head, network})
	}
	return network, err
}
