package store

import (
	"context"
	"database/sql"
	"sync"
	"time"
)

// headTimeout is how long a request waits for PostgreSQL before it is refused.
const headTimeout = 3 * time.Second

// heads reads the head for every request, on connections that no other work can hold up.
type heads struct {
	pool *sql.DB
	// prepared is SQLite's statement. PostgreSQL's driver keeps its own.
	prepared *sql.Stmt

	mu      sync.Mutex
	reading bool
	next    *headRead
}

// headRead is one read, which has not begun while anyone can still join it.
type headRead struct {
	done chan struct{}
	head Head
	err  error
}

// Head returns a head that is no older than the call. On PostgreSQL, calls that arrive
// during a read share the next one. They cannot share that one: it may have begun
// before a revocation that was acknowledged before they arrived.
func (s *Store) Head(ctx context.Context) (head Head, err error) {
	h := &s.heads
	if h.prepared != nil {
		// A reader of SQLite never waits, and watching a context costs more than the read.
		err = h.prepared.QueryRowContext(context.Background()).Scan(headColumns(&head)...)
		return head, failed(err)
	}
	h.mu.Lock()
	if !h.reading {
		h.reading = true
		h.mu.Unlock()
		head, err = h.read()
		if next := h.take(); next != nil {
			go h.serve(next)
		}
		return head, err
	}
	if h.next == nil {
		h.next = &headRead{done: make(chan struct{})}
	}
	joined := h.next
	h.mu.Unlock()
	select {
	case <-joined.done:
		return joined.head, joined.err
	case <-ctx.Done():
		return head, ctx.Err()
	}
}

// take returns the read that others wait for, which nobody can join from then on.
func (h *heads) take() (next *headRead) {
	h.mu.Lock()
	defer h.mu.Unlock()
	next, h.next = h.next, nil
	h.reading = next != nil
	return next
}

func (h *heads) serve(r *headRead) {
	for ; r != nil; r = h.take() {
		r.head, r.err = h.read()
		close(r.done)
	}
}

func (h *heads) read() (head Head, err error) {
	ctx, cancel := context.WithTimeout(context.Background(), headTimeout)
	defer cancel()
	err = h.pool.QueryRowContext(ctx, selectHead).Scan(headColumns(&head)...)
	return head, failed(err)
}
