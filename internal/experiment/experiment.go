// Package experiment repeats section 6 of the paper on any network, for many owners
// and draws of the weights. Every value of access comes from package trust.
//
// The result depends only on the network and the options: no clock is read, and
// each run has its own place in the result, whichever core did it.
package experiment

import (
	"context"
	"iter"
	"runtime"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Network is what is experimented on.
type Network struct {
	// Name stands in every figure and table.
	Name   string
	Groups map[string][]string
	// People yields each block in the same order, as often as asked.
	People iter.Seq2[string, trust.Person]
	// Undirected gives both directions of a link the same draw.
	Undirected bool
	Synthetic  bool
}

// Options say whose data spreads, and how.
type Options struct {
	// Owner, if given, is the first of the Owners.
	Owner  string
	Owners int
	// Draws of 0 is 3, or 20 where there turns out to be one owner.
	Draws int
	// Seed picks the owners. The draws have the seeds from it on.
	Seed     uint64
	Category string
	// Chosen is for the experiments that vary neither hops nor damping.
	Chosen Setting
	// Progress is told of each run that ends, by one goroutine at a time.
	Progress func(done, total int)
}

// Setting is an owner's two control factors.
type Setting struct {
	Hops    int
	Damping level.Value
}

// Result is all that was measured.
type Result struct {
	network Network
	options Options
	people  int
	grants  int
	owners  []string
	// categories are those that any grant names, folded and sorted.
	categories []string
	weightings []weighting
	// runs are by weighting, then by draw, then by owner.
	runs [][]*run
}

// Run measures everything, on every core.
func Run(ctx context.Context, network Network, options Options) (*Result, error) {
	r := &Result{network: network, options: options}
	if err := r.survey(); err != nil {
		return nil, err
	}
	total := 0
	for _, w := range r.weightings {
		r.runs = append(r.runs, make([]*run, w.draws*len(r.owners)))
		total += w.draws * len(r.owners)
	}
	var counting sync.Mutex
	done := 0
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(runtime.GOMAXPROCS(0))
	for w, weights := range r.weightings {
		for draw := range weights.draws {
			// One draw's network is built once, and dropped when its runs have ended.
			build := sync.OnceValues(func() (*world, error) { return r.newWorld(weights, options.Seed+uint64(draw)) })
			for o := range r.owners {
				workers.Go(func() (err error) {
					if r.runs[w][draw*len(r.owners)+o], err = r.measure(ctx, build, draw, o); err != nil {
						return err
					}
					counting.Lock()
					defer counting.Unlock()
					if done++; options.Progress != nil {
						options.Progress(done, total)
					}
					return nil
				})
			}
		}
	}
	return r, workers.Wait()
}
