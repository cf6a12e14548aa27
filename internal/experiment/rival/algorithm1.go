package rival

import "github.com/kith-trust/kith/level"

// Everyone is the target of a search that goes on to its end.
const Everyone = -1

// Algorithm1 is the paper's, with the control factors of its section 4.4: one label
// for each person, and the best first. It is for one goroutine, and allocates nothing once it is warm.
type Algorithm1 struct {
	// Values are by person. After a search for one target, only that one's is final.
	Values []level.Value
	Read   int

	graph   *Graph
	links   []uint8
	touched []int32
	heap    []Link
}

// NewAlgorithm1 prepares searches in a graph.
func NewAlgorithm1(g *Graph) *Algorithm1 {
	return &Algorithm1{graph: g, Values: make([]level.Value, len(g.Links)), links: make([]uint8, len(g.Links))}
}

// Search stops at the target, or with [Everyone] when all are done.
func (a *Algorithm1) Search(source, target int32, hops uint8, damping level.Value) {
	for _, v := range a.touched {
		a.Values[v] = 0
	}
	a.Values[source], a.links[source], a.Read = level.One, 0, 0
	a.touched, a.heap = append(a.touched[:0], source), append(a.heap[:0], Link{source, level.One})
	for len(a.heap) > 0 {
		u := a.pop()
		if u.To == target {
			return
		}
		if u.Value < a.Values[u.To] || a.links[u.To] > hops {
			continue
		}
		a.Read += len(a.graph.Links[u.To])
		for _, link := range a.graph.Links[u.To] {
			v, value := link.To, min(u.Value, link.Value)
			if u.To != source {
				value = value.Times(damping)
			}
			if value > a.Values[v] {
				a.Values[v], a.links[v], a.touched = value, a.links[u.To]+1, append(a.touched, v)
				if a.links[v] <= hops || v == target {
					a.push(Link{v, value})
				}
			}
		}
	}
}

// container/heap would allocate for each entry, and make the paper's algorithm look slower than it is.
func (a *Algorithm1) push(entry Link) {
	a.heap = append(a.heap, entry)
	for h, i := a.heap, len(a.heap)-1; i > 0 && h[(i-1)/2].Value < h[i].Value; i = (i - 1) / 2 {
		h[i], h[(i-1)/2] = h[(i-1)/2], h[i]
	}
}

func (a *Algorithm1) pop() Link {
	top, h := a.heap[0], a.heap[:len(a.heap)-1]
	a.heap[0], a.heap = a.heap[len(h)], h
	for i, child := 0, 1; child < len(h); i, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1].Value > h[child].Value {
			child++
		}
		if h[i].Value >= h[child].Value {
			break
		}
		h[i], h[child] = h[child], h[i]
	}
	return top
}
