package experiment

import (
	"cmp"
	"math"
	"slices"

	"github.com/kith-trust/kith/internal/experiment/chart"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// mostDrawn is as many people as can be told apart.
const mostDrawn = 1500

// picture is the people around the first owner. The first of them is the owner.
type picture struct {
	people []drawn
	// reached counts those within four hops, of whom people may be a sample.
	reached, rings int
	values         map[string]level.Value
}

type drawn struct {
	chart.Node
	name string
	ring int
}

// draw hangs each person from someone a hop nearer to the owner, and gives each
// branch a wedge by its size. Every weighting is shown in the first one's layout.
func (m *run) draw(seed uint64) *picture {
	p := &picture{values: valuesOf(m.audience(unlimited))}
	parents, rings := map[string]string{}, map[string]int{}
	var everyone []string
	for hops := range papers.Hops + 1 {
		for _, a := range m.audience(Setting{hops, level.One}) {
			if rings[a.Person] == 0 {
				rings[a.Person], parents[a.Person], everyone = hops+1, lastOf(m.owner, a), append(everyone, a.Person)
			}
		}
	}
	p.reached = len(everyone)
	children, kept := map[string][]string{}, map[string]bool{m.owner: true}
	for _, person := range sample(everyone, len(everyone), seed) {
		for full := len(kept) > mostDrawn; !full && !kept[person]; person = parents[person] {
			kept[person], children[parents[person]] = true, append(children[parents[person]], person)
			p.rings = max(p.rings, rings[person])
		}
	}
	// Leaves take their places in turn, and a branch stands in the middle of its own.
	leaves := 0.0
	var places []float64
	var hang func(name string, parent int)
	hang = func(name string, parent int) {
		at, first := len(p.people), leaves
		p.people, places = append(p.people, drawn{chart.Node{Parent: parent}, name, rings[name]}), append(places, 0)
		for _, child := range slices.Sorted(slices.Values(children[name])) {
			hang(child, at)
		}
		leaves = max(leaves, first+1)
		places[at] = (first + leaves) / 2
	}
	hang(m.owner, 0)
	p.place(places, leaves)
	return p
}

func lastOf(owner string, a trust.Access) string {
	if len(a.Relays) == 0 {
		return owner
	}
	return a.Relays[len(a.Relays)-1]
}

// place spreads a crowded ring over several rows, and keeps a gap at the top for the rings' labels.
func (p *picture) place(places []float64, leaves float64) {
	sizes, placed := map[int]int{}, map[int]int{}
	for _, person := range p.people {
		sizes[person.ring]++
	}
	for i := 1; i < len(p.people); i++ {
		person := &p.people[i]
		rows := min(1+sizes[person.ring]/(22*person.ring), 7)
		row := float64(placed[person.ring]%rows) - float64(rows-1)/2
		placed[person.ring]++
		radius := chart.RingRadius(person.ring, p.rings) + row*0.11/float64(cmp.Or(p.rings, 1))
		gap := 0.12 / chart.RingRadius(person.ring, p.rings)
		angle := gap + (2*math.Pi-2*gap)*places[i]/leaves
		person.X, person.Y = radius*math.Sin(angle), radius*math.Cos(angle)
	}
}
