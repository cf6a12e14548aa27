package store

import (
	"context"
	"database/sql"
)

// preparing compiles each statement of a transaction once. SQLite's driver would do it
// at every use, which is most of the time of a large import. The transaction's end closes them.
type preparing struct {
	*sql.Tx
	prepared map[string]*sql.Stmt
}

func newPreparing(tx *sql.Tx) *preparing {
	return &preparing{Tx: tx, prepared: map[string]*sql.Stmt{}}
}

func (p *preparing) statement(ctx context.Context, query string) (stmt *sql.Stmt, err error) {
	if stmt = p.prepared[query]; stmt == nil {
		stmt, err = p.PrepareContext(ctx, query)
		p.prepared[query] = stmt
	}
	return stmt, err
}

func (p *preparing) ExecContext(ctx context.Context, query string, args ...any) (sql.Result, error) {
	stmt, err := p.statement(ctx, query)
	if err != nil {
		return nil, err
	}
	return stmt.ExecContext(ctx, args...)
}

func (p *preparing) QueryContext(ctx context.Context, query string, args ...any) (*sql.Rows, error) {
	stmt, err := p.statement(ctx, query)
	if err != nil {
		return nil, err
	}
	return stmt.QueryContext(ctx, args...)
}
