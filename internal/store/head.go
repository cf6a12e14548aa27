package store

import (
	"context"
	"database/sql"
	"database/sql/driver"
	"errors"
	"sync"
	"time"
)

// headTimeout is how long a request waits for PostgreSQL before it is refused.
const headTimeout = 3 * time.Second

// heads reads the head for every request, on connections that no other work can hold up.
type heads struct {
	pool *sql.DB
	// SQLite keeps one connection, with the statement prepared in its driver.
	conn     *sql.Conn
	prepared driver.Stmt
	row      [2]driver.Value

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
		return h.readPrepared()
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

func (h *heads) prepare(ctx context.Context) (err error) {
	if h.conn, err = h.pool.Conn(ctx); err != nil {
		return err
	}
	return h.conn.Raw(func(conn any) (err error) {
		h.prepared, err = conn.(driver.Conn).Prepare(selectHead)
		return err
	})
}

// readPrepared goes round database/sql and watches no context, which would each take
// longer than the read. A reader of SQLite never waits for a writer.
func (h *heads) readPrepared() (head Head, err error) {
	err = h.conn.Raw(func(any) error {
		rows, err := h.prepared.(driver.StmtQueryContext).QueryContext(context.Background(), nil)
		if err != nil {
			return err
		}
		if err = rows.Next(h.row[:]); err == nil {
			head = Head{h.row[0].(int64), h.row[1].(int64)}
		}
		return errors.Join(err, rows.Close())
	})
	return head, failed(err)
}

func (h *heads) close() (err error) {
	if h.prepared != nil {
		err = h.conn.Raw(func(any) error { return h.prepared.Close() })
	}
	if h.conn != nil {
		err = errors.Join(err, h.conn.Close())
	}
	if errors.Is(err, sql.ErrConnDone) { // it was closed before
		err = nil
	}
	return errors.Join(err, h.pool.Close())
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
