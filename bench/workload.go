package main

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

const (
	batchSize     = 100
	longestWalk   = 3
	comparedPairs = 3000
)

// workload is a network and what is asked about it.
type workload struct {
	*network
	pairs []pair
}

type pair struct{ owner, requester int }

func (b *bench) newWorkload(people, grants int) workload {
	n := generate(b.seed, people, grants)
	return workload{n, n.drawPairs(b.seed, b.pairs)}
}

// drawPairs takes turns between the ends of a random walk and any two people.
func (n *network) drawPairs(seed uint64, count int) []pair {
	random := rand.New(rand.NewPCG(seed, 2))
	pairs := make([]pair, 0, count)
	for len(pairs) < count {
		p := pair{random.IntN(n.people()), random.IntN(n.people())}
		if len(pairs)%2 == 0 {
			p.requester = p.owner
			for range 1 + random.IntN(longestWalk) {
				links := n.linksOf(p.requester)
				p.requester = int(links[random.IntN(len(links))].to)
			}
		}
		if p.owner != p.requester {
			pairs = append(pairs, p)
		}
	}
	return pairs
}

// compared are the pairs on which all servers must agree.
func (w workload) compared() []pair { return w.pairs[:min(comparedPairs, len(w.pairs))] }

func (p pair) json() []byte {
	return fmt.Appendf(nil, `{"owner":%q,"requester":%q}`, nameOf(p.owner), nameOf(p.requester))
}

// script is the requests of a row, which are sent in turn and then again.
type script struct {
	requests [][]byte
	// pairs are those that the requests ask about, in order.
	pairs []pair
}

func (s script) checksEach() int { return len(s.pairs) / len(s.requests) }

func singleChecks(pairs []pair, token string) script {
	s := script{pairs: pairs}
	for _, p := range pairs {
		s.requests = append(s.requests, request("POST /v1/check", token, p.json()))
	}
	return s
}

func batchChecks(pairs []pair, token string) script {
	s := script{pairs: pairs[:len(pairs)/batchSize*batchSize]}
	for batch := range slices.Chunk(s.pairs, batchSize) {
		body := []byte(`{"checks":[`)
		for _, p := range batch {
			body = append(append(body, p.json()...), ',')
		}
		s.requests = append(s.requests, request("POST /v1/checks", token, append(body[:len(body)-1], "]}"...)))
	}
	return s
}
