package server

import (
	"context"
	"sync"
	"time"
)

// docs/nodes.md lists these.
const (
	maxRunning = 12 // fewer than the database has connections
	maxWaiting = 256
	maxWait    = 30 * time.Second
)

// lanes gives each client a few places to run in, and a queue for them.
type lanes struct {
	mu    sync.Mutex
	inUse map[uint64]*lane
	spare sync.Pool
}

type lane struct {
	key      uint64
	running  chan struct{}
	requests int // running or waiting
}

// enter waits for a place, which the caller must leave. It returns nil if there is none.
func (l *lanes) enter(ctx context.Context, key uint64) *lane {
	joined := l.join(key)
	if joined == nil {
		return nil
	}
	select {
	case joined.running <- struct{}{}:
		return joined
	default: // only those who wait pay for a timer
	}
	select {
	case joined.running <- struct{}{}:
		return joined
	case <-ctx.Done():
	case <-time.After(maxWait):
	}
	l.part(joined)
	return nil
}

func (l *lanes) leave(joined *lane) {
	<-joined.running
	l.part(joined)
}

func (l *lanes) join(key uint64) *lane {
	l.mu.Lock()
	defer l.mu.Unlock()
	joined := l.inUse[key]
	if joined == nil {
		if joined, _ = l.spare.Get().(*lane); joined == nil {
			joined = &lane{running: make(chan struct{}, maxRunning)}
		}
		if l.inUse == nil {
			l.inUse = map[uint64]*lane{}
		}
		joined.key, l.inUse[key] = key, joined
	}
	if joined.requests == maxRunning+maxWaiting {
		return nil
	}
	joined.requests++
	return joined
}

func (l *lanes) part(joined *lane) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if joined.requests--; joined.requests == 0 {
		delete(l.inUse, joined.key)
		l.spare.Put(joined)
	}
}
