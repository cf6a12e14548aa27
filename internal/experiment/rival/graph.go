// Package rival has what Kith's engine is compared with: the paper's Algorithm 1 as
// it is printed, personalised PageRank and maximum flow. None of them decides access.
//
// Each counts the links that it reads, which unlike a time is the same on every run.
package rival

import (
	"iter"

	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Graph is plain weighted links between numbered people.
type Graph struct {
	Names []string
	IDs   map[string]int32
	Links [][]Link
}

// Link leads to a person.
type Link struct {
	To    int32
	Value level.Value
}

// NewGraph takes each grant to a person as a link, whatever its terms.
func NewGraph(people iter.Seq2[string, trust.Person]) *Graph {
	g := &Graph{IDs: map[string]int32{}}
	for name, person := range people {
		from := g.id(name)
		for _, grant := range person.Grants {
			link := Link{g.id(grant.To), grant.Value}
			g.Links[from] = append(g.Links[from], link)
		}
	}
	return g
}

func (g *Graph) id(name string) int32 {
	if _, known := g.IDs[name]; !known {
		g.IDs[name], g.Names, g.Links = int32(len(g.Names)), append(g.Names, name), append(g.Links, nil)
	}
	return g.IDs[name]
}
