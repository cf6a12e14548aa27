package experiment

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"maps"
	"math/rand/v2"
	"slices"

	"github.com/kith-trust/kith/internal/experiment/rival"
	"github.com/kith-trust/kith/internal/social"
	"github.com/kith-trust/kith/internal/social/edgelist"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// weighting is one way to give the grants their values.
type weighting struct {
	// flag is what --weight takes for the same draws, or "own" for the network's values.
	flag, title string
	draws       int
}

// The places of the paper's two weightings in every result.
const (
	low = iota
	high
)

const ownWeights = "own"

// manyGrants is where 20 owners would take a quarter of an hour.
const manyGrants = 500_000

// world is a network with one draw of its weights.
type world struct {
	*trust.Snapshot
	seed     uint64
	category string
	groups   map[string][]string
	blocks   map[string]trust.Person // of the owners
	// graph has each person's direct values as plain links, since the rivals know no
	// groups or terms. plain is the same for the engine.
	graph *rival.Graph
	plain *trust.Snapshot
}

func (s Setting) context(category string) trust.Context {
	return trust.Context{Item: trust.Item{Categories: []string{category}}, Hops: &s.Hops, Damping: &s.Damping}
}

func snapshotOf(groups map[string][]string, people iter.Seq2[string, trust.Person]) (*trust.Snapshot, error) {
	return (&social.Source{Groups: groups, People: people}).Snapshot()
}

// survey counts the network, and picks the owners and the weightings.
func (r *Result) survey() error {
	network, err := snapshotOf(r.network.Groups, r.network.People)
	if err != nil {
		return err
	}
	o := r.options
	r.people = len(slices.Collect(network.People()))
	var candidates []string
	weighted, trusting, categories := false, false, map[string]bool{}
	for name, person := range r.network.People {
		r.grants += len(person.Grants)
		for _, g := range person.Grants {
			weighted, trusting = weighted || g.Value != level.One, trusting || g.Value > 0
			for _, category := range g.Categories {
				categories[words.Fold(category)] = true
			}
		}
		if len(network.Audience(name, Setting{}.context(o.Category))) > 0 {
			candidates = append(candidates, name)
		}
	}
	r.categories = slices.Sorted(maps.Keys(categories))
	switch {
	case r.people == 0:
		return errors.New("the network is empty")
	case o.Owner != "" && !network.Has(o.Owner):
		return words.Unknown("owner", o.Owner, network.People())
	case r.grants == 0:
		return errors.New("the network has no grants; --weight 1 makes one of each tie")
	case !trusting:
		return errors.New("every grant in the network is 0, so nobody has a contact")
	case len(candidates) == 0:
		return fmt.Errorf("nobody grants anything in the category %q without conditions; name another with --category", o.Category)
	case o.Owner != "" && !slices.Contains(candidates, o.Owner):
		return fmt.Errorf("%s has no contacts in the category %q, so their data goes nowhere; try another owner, such as %s", o.Owner, o.Category, candidates[0])
	}
	if r.grants > manyGrants {
		o.Owners = cmp.Or(o.Owners, 5)
	}
	if o.Owners = cmp.Or(o.Owners, 20); o.Owner != "" {
		r.owners = []string{o.Owner}
		candidates = slices.DeleteFunc(candidates, func(name string) bool { return name == o.Owner })
	}
	r.owners = append(r.owners, sample(candidates, o.Owners-len(r.owners), o.Seed)...)
	r.chooseWeightings(weighted)
	return nil
}

func (r *Result) chooseWeightings(weighted bool) {
	if len(r.owners) == 1 {
		r.options.Draws = cmp.Or(r.options.Draws, 20)
	}
	r.options.Draws = cmp.Or(r.options.Draws, 3)
	r.weightings = []weighting{low: {"0:1", "Weights from 0 to 1", r.options.Draws}, high: {"0.6:1", "Weights from 0.6 to 1", r.options.Draws}}
	if weighted {
		r.weightings = append(r.weightings, weighting{ownWeights, "The weights as given", 1})
	}
}

// sample returns up to n of a list, by a seed alone.
func sample[T any](list []T, n int, seed uint64) []T {
	list = slices.Clone(list)
	rand.New(rand.NewPCG(seed, 0)).Shuffle(len(list), func(i, j int) { list[i], list[j] = list[j], list[i] })
	return list[:min(n, len(list))]
}

func (r *Result) newWorld(weights weighting, seed uint64) (w *world, err error) {
	w = &world{seed: seed, category: words.Fold(r.options.Category), groups: r.network.Groups, blocks: map[string]trust.Person{}}
	draws := edgelist.Options{Undirected: r.network.Undirected, Seed: seed}
	if weights.flag != ownWeights {
		if draws.Weight, err = edgelist.ParseWeight(weights.flag); err != nil {
			return nil, err
		}
	}
	w.Snapshot, err = snapshotOf(w.groups, func(yield func(string, trust.Person) bool) {
		for name, person := range r.network.People {
			if person = redraw(name, person, draws); slices.Contains(r.owners, name) {
				w.blocks[name] = person
			}
			if !yield(name, person) {
				return
			}
		}
	})
	if err != nil {
		return nil, err
	}
	w.graph = rival.NewGraph(w.plainPeople)
	w.plain, err = snapshotOf(nil, w.plainPeople)
	return w, err
}

// redraw leaves a grant of 0 as it is, as --weight does: distrust never becomes trust.
func redraw(name string, person trust.Person, draws edgelist.Options) trust.Person {
	person.Grants = slices.Clone(person.Grants)
	for i, g := range person.Grants {
		if g.Value > 0 && draws.Weight.Given() {
			person.Grants[i].Value = draws.Draw(name, cmp.Or(g.To, g.Group))
		}
	}
	return person
}

func (w *world) plainPeople(yield func(string, trust.Person) bool) {
	for _, name := range slices.Sorted(w.People()) {
		if !yield(name, w.plainBlock(name)) {
			return
		}
	}
}

func (w *world) plainBlock(name string) (block trust.Person) {
	for _, a := range w.Audience(name, Setting{}.context(w.category)) {
		block.Grants = append(block.Grants, w.link(a.Person, a.Value))
	}
	return block
}

func (w *world) link(to string, value level.Value) trust.Grant {
	return trust.Grant{To: to, Value: value, Categories: []string{w.category}, Transitive: true}
}

// with returns a network in which some people have other blocks.
func with(network *trust.Snapshot, blocks map[string]trust.Person) (*trust.Snapshot, error) {
	editor := network.Edit()
	for _, name := range slices.Sorted(maps.Keys(blocks)) {
		if err := editor.SetPerson(name, blocks[name]); err != nil {
			return nil, err
		}
	}
	return editor.Snapshot(), nil
}

// stranger returns a name that the network does not have.
func stranger(network *trust.Snapshot, name string) string {
	for network.Has(name) {
		name += "′"
	}
	return name
}
