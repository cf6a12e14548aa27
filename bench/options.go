package main

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/spf13/pflag"
)

const (
	partSQLite   = "sqlite"
	partBatch    = "batch"
	partPostgres = "postgres"
	partBaseline = "baseline"
	partLarge    = "large"
)

type options struct {
	only                     []string
	kith, database, keep     string
	clients, requests, pairs int
	duration                 time.Duration
	seed                     uint64
	people, grants           int
	largePeople, largeGrants int
}

func parseOptions(args []string) (o options, err error) {
	usual := []string{partSQLite, partBatch, partPostgres, partBaseline}
	all := append(slices.Clone(usual), partLarge)
	flags := pflag.NewFlagSet("go run ./bench", pflag.ExitOnError)
	flags.SortFlags = false
	flags.StringSliceVar(&o.only, "only", usual, "the `PARTS` to run, of "+strings.Join(all, ","))
	flags.IntVar(&o.clients, "clients", 4, "connections, each with one request in flight")
	flags.DurationVar(&o.duration, "duration", 20*time.Second, "the time for each row")
	flags.IntVar(&o.requests, "requests", 10_000_000, "the most requests for each row")
	flags.Uint64Var(&o.seed, "seed", 1, "decides the networks and the pairs")
	flags.IntVar(&o.pairs, "pairs", 500_000, "how many pairs are asked in turn")
	flags.IntVar(&o.people, "people", 4_000, "people in the small network")
	flags.IntVar(&o.grants, "grants", 88_000, "grants in the small network")
	flags.IntVar(&o.largePeople, "large-people", 1_000_000, "people in the large network")
	flags.IntVar(&o.largeGrants, "large-grants", 20_000_000, "grants in the large network")
	flags.StringVar(&o.keep, "keep", "", "keep the large database under this `DIR`, and use it again")
	flags.StringVar(&o.kith, "kith", "", "the `PATH` of the program to measure (default built from the checkout)")
	flags.StringVar(&o.database, "database", "", "the `URL` of a PostgreSQL in which to make a schema (default a cluster of its own)")
	if err := flags.Parse(args); err != nil {
		return o, err
	}
	for _, part := range o.only {
		if !slices.Contains(all, part) {
			return o, fmt.Errorf("--only has no part %q: choose from %s", part, strings.Join(all, ", "))
		}
	}
	switch {
	case flags.NArg() > 0:
		return o, fmt.Errorf("%q is not a flag: see --help", flags.Arg(0))
	case o.clients < 1 || o.requests < 1 || o.duration <= 0:
		return o, errors.New("--clients, --requests and --duration must be above 0")
	case o.pairs < batchSize:
		return o, fmt.Errorf("--pairs must be at least %d", batchSize)
	}
	return o, errors.Join(checkSize(o.people, o.grants), checkSize(o.largePeople, o.largeGrants))
}
