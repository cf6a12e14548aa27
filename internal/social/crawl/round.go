package crawl

import (
	"context"
	"errors"
	"slices"
	"sync"

	"github.com/kith-trust/kith/internal/textfile"
)

// choose takes from the lists in turn, so that one long list cannot use up the limit.
func (c *crawler) choose(lists [][]string) []string {
	var chosen []string
	for len(lists) > 0 {
		lists = slices.DeleteFunc(lists, func(list []string) bool { return len(list) == 0 })
		for i, list := range lists {
			lists[i] = list[1:]
			if _, known := c.fetched[list[0]]; known {
				continue
			} else if c.asked == c.web.MaxDocuments {
				c.limited = true
				return chosen
			}
			c.asked++
			c.fetched[list[0]], chosen = nil, append(chosen, list[0])
		}
	}
	return chosen
}

// fetch reads one round of addresses at once, and records them in their order.
func (c *crawler) fetch(ctx context.Context, lists [][]string) {
	if ctx.Err() != nil {
		return
	}
	addresses := c.choose(lists)
	profiles, errs := make([]*profile, len(addresses)), make([]error, len(addresses))
	c.progress.Waiting = len(addresses)
	var all sync.WaitGroup
	var reporting sync.Mutex
	for i, address := range addresses {
		all.Go(func() {
			p, err := c.web.profile(ctx, address)
			if err != nil && ctx.Err() != nil {
				return
			}
			profiles[i], errs[i] = p, err
			reporting.Lock()
			defer reporting.Unlock()
			c.report(address, err)
		})
	}
	all.Wait()
	for i, address := range addresses {
		if p := profiles[i]; p != nil {
			c.fetched[address], c.fetched[p.address] = p, p
			c.notes, p.notes = append(c.notes, p.notes...), nil
		} else if located, ok := errors.AsType[*textfile.Error](errs[i]); ok {
			c.notes = append(c.notes, located)
		} else if errs[i] != nil {
			c.notes = append(c.notes, textfile.Errorf(address, 0, "%w", errs[i]))
		}
	}
}

func (c *crawler) report(address string, err error) {
	if err == nil {
		c.progress.Read++
	} else {
		c.progress.Failed++
	}
	c.progress.Address = address
	c.progress.Waiting--
	c.web.Progress(c.progress)
}
