package main

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	_ "modernc.org/sqlite" // the driver
)

const (
	baselineConnections = 64
	rowsAtOnce          = 1000
)

// openBaseline opens a PostgreSQL by its URL, or an SQLite file.
func openBaseline(address string) (db *sql.DB, err error) {
	if isPostgres(address) {
		config, err := pgx.ParseConfig(address)
		if err != nil {
			return nil, err
		}
		// Planning would take longer than running, and all pages are in memory.
		maps.Copy(config.RuntimeParams, map[string]string{
			"plan_cache_mode": "force_generic_plan", "jit": "off", "random_page_cost": "1",
			"enable_mergejoin": "off", "enable_memoize": "off", "enable_bitmapscan": "off", "enable_seqscan": "off",
		})
		db = stdlib.OpenDB(*config)
	} else if db, err = sql.Open("sqlite", address+"?_pragma=journal_mode(WAL)&_pragma=cache_size(-262144)&_pragma=temp_store(MEMORY)"); err != nil {
		return nil, err
	}
	db.SetMaxOpenConns(baselineConnections)
	db.SetMaxIdleConns(baselineConnections)
	return db, nil
}

// fillBaseline stores the grants with a covering index each way, and how many links
// lie one and two steps from each person.
func fillBaseline(ctx context.Context, address string, n *network) (err error) {
	db, err := openBaseline(address)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, db.Close()) }()
	const columns = `CREATE TABLE bench_grants (giver integer NOT NULL, taker integer NOT NULL, value integer NOT NULL, PRIMARY KEY (giver, taker)`
	create, finish := columns+`) WITHOUT ROWID`, []string{`ANALYZE`}
	if isPostgres(address) {
		create = columns + ` INCLUDE (value))`
		finish = []string{`CREATE INDEX ON bench_grants (giver, value) INCLUDE (taker)`, `VACUUM (FREEZE, ANALYZE) bench_grants`}
	}
	var grants, degrees []string
	in1, in2, out2 := make([]int, n.people()), make([]int, n.people()), make([]int, n.people())
	for _, l := range n.links {
		in1[l.to]++
	}
	for person := range n.people() {
		for _, l := range n.linksOf(person) {
			grants = append(grants, fmt.Sprintf("(%d,%d,%d)", person, l.to, l.value))
			out2[person] += len(n.linksOf(int(l.to)))
			in2[l.to] += in1[person]
		}
	}
	for person := range n.people() {
		degrees = append(degrees, fmt.Sprintf("(%d,%d,%d,%d,%d)", person, len(n.linksOf(person)), out2[person], in1[person], in2[person]))
	}
	for _, statement := range slices.Concat(
		[]string{create, `CREATE TABLE bench_degrees (person integer PRIMARY KEY, out1 integer, out2 integer, in1 integer, in2 integer)`},
		inserts("bench_grants", grants), inserts("bench_degrees", degrees),
		[]string{`CREATE UNIQUE INDEX bench_grants_back ON bench_grants (taker, giver, value)`}, finish,
	) {
		if _, err := db.ExecContext(ctx, statement); err != nil {
			return err
		}
	}
	return nil
}

func inserts(table string, rows []string) (statements []string) {
	for chunk := range slices.Chunk(rows, rowsAtOnce) {
		statements = append(statements, "INSERT INTO "+table+" VALUES "+strings.Join(chunk, ","))
	}
	return statements
}
