package graphml

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/textfile"
)

func (p *parser) graph(options edgelist.Options) (*Graph, error) {
	if len(p.nodes) == 0 {
		return nil, textfile.Errorf(p.file, 0, "there are no nodes")
	}
	ratings, err := p.ratings(options)
	if err != nil {
		return nil, err
	}
	b := &book.Book{Kind: "GraphML", Subject: book.Nobody}
	personOf := p.addPeople(b)
	place := make(map[[2]int]int, len(p.edges))
	tie := func(from, to int, ratings []book.Rating) {
		person := &b.People[personOf[from]]
		i, repeated := place[[2]int{from, to}]
		if !repeated {
			place[[2]int{from, to}] = len(person.Contacts)
			person.Contacts = append(person.Contacts, book.Contact{Person: personOf[to], Ratings: ratings})
		} else if known := &person.Contacts[i].Ratings; len(ratings) > 0 && (len(*known) == 0 || (*known)[0].Value < ratings[0].Value) {
			*known = ratings
		}
	}
	for i, e := range p.edges {
		if e.from == e.to {
			p.note(e.line, "skipped an edge from %.60q to itself", p.nodes[e.from].id)
			continue
		}
		if tie(e.from, e.to, ratings[i]); !e.directed {
			tie(e.to, e.from, ratings[i])
		}
	}
	b.Skipped = p.skipped
	return &Graph{Book: b, Undirected: !slices.ContainsFunc(p.edges, func(e edge) bool { return e.directed })}, nil
}

// addPeople returns each node's person. A node that holds a graph is a group of
// all the people in it, and a person too only if an edge names it.
func (p *parser) addPeople(b *book.Book) (personOf []int) {
	personOf = make([]int, len(p.nodes))
	b.People = make([]book.Person, 0, len(p.nodes))
	groupOf := map[int]int{}
	for i, n := range p.nodes {
		if n.holdsGraph {
			groupOf[i] = len(b.Groups)
			b.Groups = append(b.Groups, book.Group{Name: cmp.Or(n.name, book.CleanName(n.id))})
		}
	}
	for i, n := range p.nodes {
		if n.holdsGraph && !n.linked {
			continue
		}
		if !n.declared {
			p.note(n.line, "an edge names %.60q, which is no node; it counts as a person", n.id)
		}
		person := book.Person{Name: cmp.Or(n.name, book.CleanName(n.id))}
		if id := book.Key("node", n.id); id != "" {
			person.IDs = []book.ID{id}
		}
		personOf[i] = len(b.People)
		b.People = append(b.People, person)
		for outer := n.parent; outer != book.Nobody; outer = p.nodes[outer].parent {
			group := &b.Groups[groupOf[outer]]
			group.Members = append(group.Members, personOf[i])
		}
	}
	return personOf
}

// ratings has none or one for each edge.
func (p *parser) ratings(options edgelist.Options) ([][]book.Rating, error) {
	weigher, err := edgelist.NewWeigher(options)
	if err != nil {
		return nil, textfile.Errorf(p.file, 0, "%w", err)
	}
	ratings, weighted := make([][]book.Rating, len(p.edges)), 0
	for i, e := range p.edges {
		// igraph writes NaN for a weight that is missing.
		if e.weight.text == "" || e.weight.rank < p.keys.weightRank || strings.EqualFold(e.weight.text, "NaN") {
			continue
		}
		value, err := weigher.Value(e.weight.text, e.line)
		if err != nil {
			return nil, textfile.Errorf(p.file, e.line, "%w", err)
		}
		ratings[i] = []book.Rating{{Value: value}}
		weighted++
	}
	excess := weigher.Excess(p.file)
	switch {
	case excess != nil && options.Scale != 0:
		return nil, excess
	case excess != nil:
		p.skipped = append(p.skipped, fmt.Errorf("%w; without one of them, no grants are made", excess))
		clear(ratings)
	case options.Scale != 0 && (weighted == 0 || options.Weight.Given()):
		p.note(0, "--scale has no effect, as no weight comes from the file")
	case weighted > 0 && weighted < len(p.edges) && !options.Weight.Given():
		p.note(0, "%d of the %d edges have no weight, and make no grant", len(p.edges)-weighted, len(p.edges))
	}
	if weighted == 0 && p.keys.otherNumber != "" {
		p.note(0, "the edges' %.60q is ignored; if it is their weight, set its attr.name to weight", p.keys.otherNumber)
	}
	return ratings, nil
}
