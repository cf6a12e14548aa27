package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/kith-trust/kith/level"
)

// measureBaselines adds a row for each query, and returns the name of the fastest.
func (b *bench) measureBaselines(ctx context.Context, postgres string, w workload, want []level.Value) (fastest string, err error) {
	checks := singleChecks(w.pairs, "")
	var best float64
	for _, database := range []string{filepath.Join(b.dir, "baseline.db"), postgres} {
		if database == "" {
			continue
		}
		if err := fillBaseline(ctx, database, w.network); err != nil {
			return "", err
		}
		for _, q := range queriesFor(database) {
			log.Print("measuring ", q.name)
			r, err := b.measureQuery(ctx, database, q, checks, want)
			if err != nil {
				return "", fmt.Errorf("%s: %w", q.name, err)
			}
			b.report.add(q.name, r, 1, fmt.Sprintf("agrees with Kith on %d pairs", len(want)))
			if r.rate > best {
				fastest, best = q.name, r.rate
			}
		}
	}
	b.report.note("The baseline is the fastest query: %s.", fastest)
	return fastest, nil
}

func queriesFor(database string) (usable []query) {
	for _, q := range queries {
		if q.postgres == isPostgres(database) {
			usable = append(usable, q)
		}
	}
	return usable
}

func (b *bench) measureQuery(ctx context.Context, database string, q query, checks script, want []level.Value) (result, error) {
	self, err := os.Executable()
	if err != nil {
		return result{}, err
	}
	p, err := b.start(ctx, database, self, baselineCommand, q.text)
	if err != nil {
		return result{}, err
	}
	defer p.stop()
	if err := agree(ctx, p.address, "", checks.pairs[:len(want)], want); err != nil {
		return result{}, err
	}
	return b.load().run(ctx, p.address, checks.requests)
}
