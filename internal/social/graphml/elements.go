package graphml

import (
	"encoding/xml"
	"strings"

	"github.com/kith-trust/kith/internal/social/book"
)

type node struct {
	id, name string
	// line is where it is declared, or else first named.
	line int
	// parent is the node whose graph holds this one, or [book.Nobody].
	parent                       int
	declared, holdsGraph, linked bool
}

type edge struct {
	from, to, line int
	weight         choice
	directed       bool
}

func (p *parser) readGraph(element xml.StartElement, parent int) error {
	// The schema demands edgedefault. Without it, no tie is made up.
	directed := true
	switch value := attribute(element, "edgedefault"); strings.ToLower(value) {
	case "undirected":
		directed = false
	case "directed", "":
	default:
		return p.errorf("edgedefault is directed or undirected, not %.60q", value)
	}
	return p.content(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "node":
			return p.readNode(child, parent)
		case "edge":
			return p.readEdge(child, directed)
		case "hyperedge":
			p.note(p.line(), "skipped a hyperedge, which does not say who knows whom")
		case "locator":
			p.note(p.line(), "skipped a graph that is kept in another file")
		}
		return p.skip()
	}, nil)
}

// nodeNamed finds a node, which an edge may name before it is declared.
func (p *parser) nodeNamed(element xml.StartElement, key string) (int, error) {
	id := attribute(element, key)
	if id == "" {
		return 0, p.errorf("this <%s> has no %s", element.Name.Local, key)
	}
	index, known := p.byID[id]
	if !known {
		index = len(p.nodes)
		p.byID[id] = index
		p.nodes = append(p.nodes, node{id: id, line: p.line(), parent: book.Nobody})
	}
	return index, nil
}

func (p *parser) readNode(element xml.StartElement, parent int) error {
	index, err := p.nodeNamed(element, "id")
	if err != nil {
		return err
	}
	n := &p.nodes[index]
	if n.declared {
		return p.errorf("the node %.60q is already declared at line %d", n.id, n.line)
	}
	n.declared, n.line, n.parent = true, p.line(), parent
	var name choice
	err = p.content(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "data":
			text, err := p.value()
			name.offer(book.CleanName(text), p.keys.roleOf(child).name)
			return err
		case "graph":
			p.nodes[index].holdsGraph = true
			return p.readGraph(child, index)
		}
		return p.skip()
	}, nil)
	if name.text == "" {
		name.text = book.CleanName(p.keys.defaultName.text)
	}
	p.nodes[index].name = name.text
	return err
}

func (p *parser) readEdge(element xml.StartElement, directed bool) (err error) {
	e := edge{line: p.line(), directed: directed, weight: p.keys.defaultWeight}
	if e.from, err = p.nodeNamed(element, "source"); err != nil {
		return err
	}
	if e.to, err = p.nodeNamed(element, "target"); err != nil {
		return err
	}
	switch value := attribute(element, "directed"); strings.ToLower(value) {
	case "true", "1":
		e.directed = true
	case "false", "0":
		e.directed = false
	case "":
	default:
		return p.errorf("directed is true or false, not %.60q", value)
	}
	p.nodes[e.from].linked, p.nodes[e.to].linked = true, true
	err = p.content(func(child xml.StartElement) error {
		switch child.Name.Local {
		case "data":
			text, err := p.value()
			e.weight.offer(text, p.keys.roleOf(child).weight)
			return err
		case "graph":
			return p.readGraph(child, book.Nobody)
		}
		return p.skip()
	}, nil)
	p.edges = append(p.edges, e)
	return err
}
