package main

import (
	"reflect"
	"slices"
	"testing"
)

func TestASeedDecidesTheNetworkAndThePairs(t *testing.T) {
	build := func(seed uint64) workload {
		return (&bench{options: options{seed: seed, pairs: 500}}).newWorkload(300, 3000)
	}
	first, again, other := build(1), build(1), build(2)
	if !reflect.DeepEqual(first, again) {
		t.Error("one seed gave two workloads")
	}
	if slices.Equal(first.links, other.links) || slices.Equal(first.pairs, other.pairs) {
		t.Error("two seeds gave the same links or pairs")
	}
}

func TestEveryAllowedSizeGivesAValidNetwork(t *testing.T) {
	for _, size := range [][2]int{{100, 100}, {100, 1250}, {101, 700}, {4000, 88_000}} {
		if err := checkSize(size[0], size[1]); err != nil {
			t.Fatal(err)
		}
		n := generate(1, size[0], size[1])
		if got := [2]int{n.people(), len(n.links)}; got != size {
			t.Errorf("got the size %v, want %v", got, size)
		}
		for person := range n.people() {
			named := map[int]bool{person: true}
			for _, l := range n.linksOf(person) {
				if named[int(l.to)] || l.value < 600_000 || l.value > 1_000_000 {
					t.Fatalf("%v: person %d has the link %v", size, person, l)
				}
				named[int(l.to)] = true
			}
		}
	}
}

func TestDegreesHaveHeavyTails(t *testing.T) {
	n := generate(1, 4000, 88_000)
	in, out := make([]int, n.people()), make([]int, n.people())
	for person := range out {
		out[person] = len(n.linksOf(person))
	}
	for _, l := range n.links {
		in[l.to]++
	}
	for name, degrees := range map[string][]int{"in": in, "out": out} {
		slices.Sort(degrees)
		// Their mean is 22.
		if median, most := degrees[2000], degrees[3999]; median > 16 || most < 220 {
			t.Errorf("%s-degrees have the median %d and reach %d", name, median, most)
		}
	}
}

func TestContactsOfContactsAreOftenContacts(t *testing.T) {
	n := generate(1, 20_000, 400_000)
	paths, closed := 0, 0
	for person := range 500 {
		links := n.linksOf(person)
		for _, first := range links {
			for _, second := range n.linksOf(int(first.to)) {
				paths++
				if slices.ContainsFunc(links, func(l link) bool { return l.to == second.to }) {
					closed++
				}
			}
		}
	}
	// With no communities it is 0.014.
	if share := float64(closed) / float64(paths); share < 0.025 {
		t.Errorf("%.3f of the paths of two links are closed", share)
	}
}
