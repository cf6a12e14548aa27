package main

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"net/url"
)

const droppedMetric = "kith_looks_dropped_total"

// lookCount has the looks that the holders of tokens can read, and all that the server dropped.
type lookCount struct{ stored, dropped int }

func (k *kithServer) countLooks(ctx context.Context) (count lookCount, err error) {
	c, err := dial(ctx, k.address, 0)
	if err != nil {
		return count, err
	}
	defer c.close()
	for _, token := range k.Tokens {
		stored, err := storedLooks(c, token)
		if err != nil {
			return count, err
		}
		count.stored += stored
	}
	metrics, err := c.do(request("GET /metrics", "", nil))
	if err == nil && !bytes.Contains(metrics, []byte(droppedMetric)) {
		err = fmt.Errorf("/metrics has no %s", droppedMetric)
	}
	count.dropped = int(numberAfter(metrics, droppedMetric))
	return count, err
}

func storedLooks(c *client, token string) (times int, err error) {
	for query := ""; ; {
		body, err := c.do(request("GET /v1/me/looks"+query, token, nil))
		if err != nil {
			return 0, err
		}
		var page struct {
			Looks []struct{ Times int }
			Next  string
		}
		if err := json.Unmarshal(body, &page); err != nil {
			return 0, err
		}
		for _, look := range page.Looks {
			times += look.Times
		}
		if page.Next == "" {
			return times, nil
		}
		query = "?cursor=" + url.QueryEscape(page.Next)
	}
}

// looksAsked counts the checks, in the first requests of a script, whose owner holds a token.
func (k *kithServer) looksAsked(s script, requests int) (asked int) {
	for i := range requests * s.checksEach() {
		if k.Tokens[s.pairs[i%len(s.pairs)].owner] != "" {
			asked++
		}
	}
	return asked
}

func (c lookCount) since(before lookCount) lookCount {
	return lookCount{c.stored - before.stored, c.dropped - before.dropped}
}

func (c lookCount) verdict(asked int) string {
	text := fmt.Sprintf("%d of %d sampled looks stored, %d dropped", c.stored, asked, c.dropped)
	if c.stored != asked || c.dropped > 0 {
		return "LOOKS LOST: " + text
	}
	return text
}
