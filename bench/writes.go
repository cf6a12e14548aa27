package main

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"math/rand/v2"
	"net/netip"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

const (
	writesPerSecond = 100
	writers         = 16
)

// measureBesideWrites measures checks while people replace their own preferences.
func (b *bench) measureBesideWrites(ctx context.Context, k *kithServer, w workload, checks script) error {
	writes, err := k.rewrites(w, int(2*b.duration.Seconds()*writesPerSecond)+1)
	if err != nil {
		return err
	}
	var written result
	err = b.measureKith(ctx, rowLargeWritten, k, checks, func(ctx context.Context, address netip.AddrPort, requests [][]byte) (read result, err error) {
		group, ctx := errgroup.WithContext(ctx)
		done := make(chan struct{})
		group.Go(func() (err error) {
			defer close(done)
			read, err = b.load().run(ctx, address, requests)
			return err
		})
		group.Go(func() (err error) {
			written, err = pace(ctx, address, writes, done)
			return err
		})
		err = group.Wait()
		return read, err
	})
	if err == nil {
		b.report.add(rowWrites, written, 1, fmt.Sprintf("%d a second offered", writesPerSecond))
	}
	return err
}

// rewrites makes requests in which the holders of tokens give all their contacts new values.
func (k *kithServer) rewrites(w workload, count int) ([][]byte, error) {
	// Not the run's seed: in a kept database, the same values again would change nothing.
	random := rand.New(rand.NewPCG(rand.Uint64(), 0))
	people := slices.Sorted(maps.Keys(k.Tokens))
	requests := make([][]byte, count)
	for i := range requests {
		person := people[i%len(people)]
		links := slices.Clone(w.linksOf(person))
		for j := range links {
			links[j].value = randomValue(random)
		}
		body, err := json.Marshal(blockOf(links))
		if err != nil {
			return nil, err
		}
		requests[i] = request("PUT /v1/me/preferences", k.Tokens[person], body)
	}
	return requests, nil
}

// pace sends each request when it is due, or as soon after as a connection is free.
// Its time counts from when it was due.
func pace(ctx context.Context, address netip.AddrPort, requests [][]byte, done <-chan struct{}) (result, error) {
	const interval = time.Second / writesPerSecond
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	start, times := time.Now(), make([][]time.Duration, writers)
	for i := range times {
		group.Go(func() error {
			c, err := dial(ctx, address, time.Duration(len(requests))*interval)
			if err != nil {
				return err
			}
			defer c.close()
			for turn := taken.Add(1) - 1; turn < int64(len(requests)); turn = taken.Add(1) - 1 {
				due := start.Add(time.Duration(turn) * interval)
				select {
				case <-done:
					return nil
				case <-time.After(time.Until(due)):
				}
				if _, err := c.do(requests[turn]); err != nil {
					return err
				}
				times[i] = append(times[i], time.Since(due))
			}
			return nil
		})
	}
	err := group.Wait()
	return summarize(slices.Concat(times...), time.Since(start)), err
}
