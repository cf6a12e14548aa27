package main

import (
	"context"
	"net/netip"
	"runtime"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// load is a closed loop: each client sends its next request when it has an answer.
type load struct {
	clients     int
	duration    time.Duration
	maxRequests int
}

type result struct {
	// sent includes the warm-up, and the other figures do not.
	sent        int
	rate        float64
	median, p99 time.Duration
}

func (b *bench) load() load { return load{b.clients, b.duration, b.requests} }

// run warms a server up for a tenth of the time, and then measures it.
func (l load) run(ctx context.Context, address netip.AddrPort, requests [][]byte) (result, error) {
	runtime.GC() // now, and not on the server's time
	warmUp := load{l.clients, l.duration / 10, l.maxRequests / 10}
	warm, err := warmUp.send(ctx, address, requests, 0)
	if err != nil {
		return result{}, err
	}
	start := time.Now()
	times, err := l.send(ctx, address, requests, len(warm))
	if err != nil {
		return result{}, err
	}
	r := summarize(times, time.Since(start))
	r.sent += len(warm)
	return r, nil
}

// send starts at the request with the index first, and returns the time that each took.
func (l load) send(ctx context.Context, address netip.AddrPort, requests [][]byte, first int) ([]time.Duration, error) {
	group, ctx := errgroup.WithContext(ctx)
	var taken atomic.Int64
	times := make([][]time.Duration, l.clients)
	for i := range times {
		group.Go(func() error {
			c, err := dial(ctx, address, l.duration)
			if err != nil {
				return err
			}
			defer c.close()
			var own []time.Duration
			for start, before := time.Now(), time.Duration(0); before < l.duration; {
				turn := int(taken.Add(1)) - 1
				if turn >= l.maxRequests {
					break
				}
				if _, err := c.do(requests[(first+turn)%len(requests)]); err != nil {
					return err
				}
				after := time.Since(start)
				own, before = append(own, after-before), after
			}
			times[i] = own
			return nil
		})
	}
	err := group.Wait()
	return slices.Concat(times...), err
}

func summarize(times []time.Duration, elapsed time.Duration) result {
	n := len(times)
	if n == 0 {
		return result{}
	}
	slices.Sort(times)
	return result{sent: n, rate: float64(n) / elapsed.Seconds(), median: times[n/2], p99: times[n*99/100]}
}
