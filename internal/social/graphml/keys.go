package graphml

import (
	"cmp"
	"encoding/xml"
	"slices"
	"strings"
)

// The attributes that hold a name and a weight, best last.
var (
	nameAttributes   = []string{drawnLabel, "label", "name"}
	weightAttributes = []string{"rating", "trust", "value", "weight"}
	numericTypes     = []string{"int", "long", "float", "double"}
)

// drawnLabel is the type of key under which yEd draws a node and its label.
const drawnLabel = "nodegraphics"

// role is how well a key serves as a name and as a weight; 0 is not at all.
type role struct{ name, weight int }

// choice keeps the best of the texts that are offered to it.
type choice struct {
	text string
	rank int
}

func (c *choice) offer(text string, rank int) {
	if text != "" && rank > 0 && rank >= c.rank {
		*c = choice{text, rank}
	}
}

type keys struct {
	roles                      map[string]role
	defaultName, defaultWeight choice
	// weightRank is the best that is declared, and the only one that counts.
	weightRank int
	// otherNumber is a numeric attribute of edges that is not taken for a weight.
	otherNumber string
}

func (p *parser) key(element xml.StartElement) error {
	id, domain := attribute(element, "id"), cmp.Or(strings.ToLower(attribute(element, "for")), "all")
	name := cmp.Or(attribute(element, "attr.name"), attribute(element, "yfiles.type"), id)
	var r role
	if domain == "node" || domain == "all" {
		r.name = slices.Index(nameAttributes, strings.ToLower(name)) + 1
	}
	if domain == "edge" || domain == "all" {
		r.weight = slices.Index(weightAttributes, strings.ToLower(name)) + 1
		if r.weight == 0 && slices.Contains(numericTypes, attribute(element, "attr.type")) {
			p.keys.otherNumber = name
		}
	}
	if len(p.edges) > 0 && r.weight > p.keys.weightRank {
		return p.errorf("the key %.60q comes after the edges that it is for: move it above <graph>", name)
	}
	// Gephi gives a key of nodes and one of edges the same id.
	earlier := p.keys.roles[id]
	p.keys.roles[id] = role{max(r.name, earlier.name), max(r.weight, earlier.weight)}
	p.keys.weightRank = max(p.keys.weightRank, r.weight)
	return p.content(func(child xml.StartElement) error {
		if child.Name.Local != "default" {
			return p.skip()
		}
		text, err := p.value()
		p.keys.defaultName.offer(text, r.name)
		p.keys.defaultWeight.offer(text, r.weight)
		return err
	}, nil)
}

// roleOf takes an undeclared key for the attribute's name, as Gephi does.
func (k *keys) roleOf(data xml.StartElement) role {
	id := attribute(data, "key")
	if r, declared := k.roles[id]; declared {
		return r
	}
	r := role{slices.Index(nameAttributes, strings.ToLower(id)) + 1, slices.Index(weightAttributes, strings.ToLower(id)) + 1}
	k.weightRank = max(k.weightRank, r.weight)
	return r
}

// value reads an element's text, or else the first label that yEd drew in it.
func (p *parser) value() (string, error) {
	var own, label strings.Builder
	var findLabel func(xml.StartElement) error
	findLabel = func(child xml.StartElement) error {
		if child.Name.Local == "NodeLabel" && strings.TrimSpace(label.String()) == "" {
			label.Reset()
			return p.content(func(xml.StartElement) error { return p.skip() }, &label)
		}
		return p.content(findLabel, nil)
	}
	err := p.content(findLabel, &own)
	return cmp.Or(strings.TrimSpace(own.String()), strings.TrimSpace(label.String())), err
}
