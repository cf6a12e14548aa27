package rival

import (
	"math"
	"slices"

	"github.com/kith-trust/kith/level"
)

// Flow finds maximum flows by Dinic's algorithm, with the links' values as
// capacities. It is for one goroutine.
type Flow struct {
	Read int

	first      []int32 // each person's arcs lie from here to the next person's
	arcs, full []arc
	depth      []int32
	next       []int32 // each person's first arc that may still have room in this phase
	queue      []int32
}

type arc struct {
	to, back int32
	room     level.Value
}

// NewFlow prepares flows in a graph.
func NewFlow(g *Graph) *Flow {
	f := &Flow{first: make([]int32, len(g.Links)+1), depth: make([]int32, len(g.Links))}
	for from, links := range g.Links {
		for _, link := range links {
			f.first[from+1]++
			f.first[link.To+1]++
		}
	}
	for i := range g.Links {
		f.first[i+1] += f.first[i]
	}
	f.full, f.next = make([]arc, f.first[len(g.Links)]), slices.Clone(f.first)
	for from, links := range g.Links {
		for _, link := range links {
			forward := f.next[from]
			f.next[from]++
			back := f.next[link.To]
			f.next[link.To]++
			f.full[forward], f.full[back] = arc{link.To, back, link.Value}, arc{int32(from), forward, 0}
		}
	}
	return f
}

// Between returns the maximum flow between two people, where a link of 1 carries 1.
func (f *Flow) Between(source, sink int32) float64 {
	f.arcs, f.Read = append(f.arcs[:0], f.full...), 0
	var total int64
	for source != sink && f.layer(source, sink) {
		copy(f.next, f.first)
		total += f.push(source, sink, math.MaxInt64)
	}
	return float64(total) / float64(level.One)
}

// layer numbers people by their distance along arcs with room, as far as the sink.
func (f *Flow) layer(source, sink int32) bool {
	clear(f.depth)
	f.depth[source], f.queue = 1, append(f.queue[:0], source)
	for i := 0; i < len(f.queue) && f.depth[sink] == 0; i++ {
		u := f.queue[i]
		arcs := f.arcs[f.first[u]:f.first[u+1]]
		f.Read += len(arcs)
		for _, a := range arcs {
			if a.room > 0 && f.depth[a.to] == 0 {
				f.depth[a.to], f.queue = f.depth[u]+1, append(f.queue, a.to)
			}
		}
	}
	return f.depth[sink] != 0
}

// push sends up to most from u to the sink, layer by layer, and returns what it sent.
func (f *Flow) push(u, sink int32, most int64) (sent int64) {
	if u == sink {
		return most
	}
	for ; f.depth[u] < f.depth[sink] && f.next[u] < f.first[u+1]; f.next[u]++ {
		f.Read++
		if a := &f.arcs[f.next[u]]; a.room > 0 && f.depth[a.to] == f.depth[u]+1 {
			more := f.push(a.to, sink, min(most-sent, int64(a.room)))
			a.room -= level.Value(more)
			f.arcs[a.back].room += level.Value(more)
			if sent += more; sent == most {
				break
			}
		}
	}
	return sent
}
