package privacy

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"net/netip"
	"time"

	"github.com/kith-trust/kith/internal/fault"
	"github.com/kith-trust/kith/internal/fetch"
	"github.com/kith-trust/kith/internal/store"
	"github.com/kith-trust/kith/trust"
)

// DefaultKeepLooks is how long the record of who looked is kept, unless configured.
const DefaultKeepLooks = 90 * 24 * time.Hour

// Config says where a gate keeps its data.
type Config struct {
	// DatabaseURL names a PostgreSQL database. Without it, SQLite is used in DataDir.
	DatabaseURL, DataDir string
	KeepLooks            time.Duration
	// AllowFetch are the ranges that may be fetched from besides the public internet.
	AllowFetch []netip.Prefix
	// Now and Log default to the clock and to silence.
	Now func() time.Time
	Log *slog.Logger
}

// Gate is a server's services. Each method says who may call it, and every error
// goes through [fault.Of] before a caller sees it.
type Gate struct {
	Accounts    Accounts
	AddressBook AddressBook
	Admin       Admin
	Calendars   Calendars
	Events      Events
	Feeds       Feeds
	Groups      Groups
	Guests      Guests
	Invitations Invitations
	Levels      Levels
	Looks       Looks
	Positions   Positions
	Preferences Preferences
	Questions   Questions
	Shares      Shares
	Sync        Sync
	Tokens      Tokens
	Views       Views

	Subscriptions Subscriptions

	// Operator is for whoever holds the database. No door over HTTP may use it.
	Operator Operator

	core *core
}

// core is what the services share.
type core struct {
	Config
	store    *store.Store
	graph    graph
	recorder *recorder
	fetcher  *fetch.Fetcher
	looked   lookCache
	// behind is held by the one goroutine that catches up for every request.
	behind chan struct{}
	// lifetime ends when the gate is closed.
	lifetime context.Context
	end      context.CancelFunc
	// reading holds a place for each upload of contacts that is being read.
	reading chan struct{}
}

// Open opens the database. The caller must close the gate.
func Open(ctx context.Context, config Config) (*Gate, error) {
	if config.Now == nil {
		config.Now = time.Now
	}
	config.Log = cmp.Or(config.Log, slog.New(slog.DiscardHandler))
	config.KeepLooks = cmp.Or(config.KeepLooks, DefaultKeepLooks)
	c := &core{Config: config, fetcher: fetch.New(config.AllowFetch), behind: make(chan struct{}, 1), reading: make(chan struct{}, maxReadingAtOnce)}
	var err error
	if config.DatabaseURL != "" {
		c.store, err = store.OpenPostgres(ctx, config.DatabaseURL)
	} else {
		c.store, err = store.OpenSQLite(ctx, config.DataDir)
	}
	if err != nil {
		return nil, err
	}
	c.lifetime, c.end = context.WithCancel(context.WithoutCancel(ctx))
	c.recorder = startRecorder(c)
	return &Gate{
		Accounts: Accounts{c}, Admin: Admin{c}, Calendars: Calendars{c}, Events: Events{c}, Groups: Groups{c},
		Feeds: Feeds{c}, Guests: Guests{c}, Subscriptions: Subscriptions{c},
		Invitations: Invitations{c}, Levels: Levels{c}, Looks: Looks{c}, Preferences: Preferences{c},
		Questions: Questions{c}, Shares: Shares{c}, Tokens: Tokens{c}, Views: Views{c}, Operator: Operator{c}, core: c,
		Sync: Sync{c}, AddressBook: AddressBook{c}, Positions: Positions{c},
	}, nil
}

// Close writes the looks that are still in memory, and closes the database.
func (g *Gate) Close() error {
	g.core.end()
	g.core.behind <- struct{}{} // waits for a catch-up to end
	<-g.core.behind
	return errors.Join(g.core.recorder.stop(), g.core.store.Close())
}

// Ready reports whether the gate can answer: the database is there, and the
// trust network is up to date. The first call loads the network.
func (g *Gate) Ready(ctx context.Context) error {
	_, err := g.core.network(ctx)
	return err
}

// Now is the moment that a request made now would have.
func (g *Gate) Now() time.Time { return g.core.Now() }

// Trim deletes what has expired. A server calls it now and then.
func (g *Gate) Trim(ctx context.Context) error {
	now := g.core.Now()
	return g.core.write(ctx, func(tx *store.Tx) error { return tx.Trim(now, now.Add(-g.core.KeepLooks)) })
}

// read runs work on the database as it is at one moment.
func (c *core) read(ctx context.Context, work func(*store.Tx) error) error {
	return public(c.store.Read(ctx, work))
}

func (c *core) write(ctx context.Context, work func(*store.Tx) error) error {
	return public(c.store.Write(ctx, work))
}

// writeWithNetwork gives work the trust network as it is before the change.
func (c *core) writeWithNetwork(ctx context.Context, work func(*store.Tx, *trust.Snapshot) error) error {
	return c.write(ctx, func(tx *store.Tx) error {
		network, err := c.graph.at(tx, c.graph.current.Load())
		if err != nil {
			return err
		}
		return work(tx, network)
	})
}

var errNotFound = fault.New(fault.NotFound, "there is no such thing, or it is not yours to see")

// public turns the store's errors into faults.
func public(err error) error {
	if _, known := errors.AsType[*fault.Error](err); known {
		return err
	}
	switch {
	case errors.Is(err, store.ErrNotFound):
		return errNotFound
	case errors.Is(err, store.ErrFull):
		return &fault.Error{Kind: fault.Unavailable, Message: "the database's disk is full: the operator must make room", Cause: err}
	case errors.Is(err, store.ErrSuperseded):
		return &fault.Error{Kind: fault.Unavailable, Message: "the database was upgraded or replaced: the operator must restart this server", Cause: err}
	case errors.Is(err, store.ErrDatabase):
		return &fault.Error{Kind: fault.Unavailable, Message: "the database is not available; try again", Cause: err}
	}
	return err
}
