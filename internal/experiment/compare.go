package experiment

import (
	"fmt"
	"slices"

	"github.com/kith-trust/kith/internal/experiment/rival"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// A maximum flow is dear, so the methods are compared on a sample of each of a few audiences.
const (
	comparedOwners = 10
	comparedPeople = 40
)

// The methods that are compared.
const (
	maxMin = iota
	pageRank
	maxFlow
)

var (
	methodNames  = []string{"max-min", "PageRank", "maximum flow"}
	methodPairs  = [][2]int{{maxMin, pageRank}, {maxMin, maxFlow}, {pageRank, maxFlow}}
	clusterSizes = []int{1, 10, 100, 1000}
)

type comparison struct {
	// agreement is Spearman's correlation for each of the methodPairs.
	agreement []float64
	// forOne and forAll are the links that each method reads to score one person, and the whole audience.
	forOne, forAll [3]float64
	// fakes is by method, then by the size of the cluster.
	fakes [3][]fakeScores
}

// fakeScores are those of a cluster's gateway, which the careless contact names, and
// of any other of its accounts. A rank is the percentage of real people below that score.
type fakeScores struct{ gateway, typical, total, gatewayRank, typicalRank float64 }

// compare returns nil for an owner whose draw has left them no audience.
func (m *run) compare(s Setting) (*comparison, error) {
	audience, source := m.plain.Audience(m.owner, s.context(m.category)), m.graph.IDs[m.owner]
	if len(audience) == 0 {
		return nil, nil //nolint:nilnil // there is nothing to compare, and nothing is wrong
	}
	c, flow, search := new(comparison), rival.NewFlow(m.graph), rival.NewAlgorithm1(m.graph)
	ranks, read := m.graph.PageRank(source)
	var scores [3][]float64
	var people []int32
	for _, a := range sample(audience, comparedPeople, m.seed) {
		id := m.graph.IDs[a.Person]
		people = append(people, id)
		for method, score := range []float64{fraction(a.Value), ranks[id], flow.Between(source, id)} {
			scores[method] = append(scores[method], score)
		}
		search.Search(source, id, uint8(s.Hops), s.Damping)
		c.forOne[maxMin], c.forOne[maxFlow] = c.forOne[maxMin]+float64(search.Read), c.forOne[maxFlow]+float64(flow.Read)
	}
	search.Search(source, rival.Everyone, uint8(s.Hops), s.Damping)
	c.forOne = [3]float64{c.forOne[maxMin] / float64(len(people)), float64(read), c.forOne[maxFlow] / float64(len(people))}
	c.forAll = [3]float64{float64(search.Read), float64(read), c.forOne[maxFlow] * float64(len(audience))}
	for _, pair := range methodPairs {
		c.agreement = append(c.agreement, spearman(scores[pair[0]], scores[pair[1]]))
	}
	for _, size := range clusterSizes {
		if err := m.addFakes(c, s, size, people, scores); err != nil {
			return nil, err
		}
	}
	return c, nil
}

// addFakes puts a cluster behind the owner's best contact, who trusts its gateway
// wholly. The gateway and each other account trust each other wholly.
func (m *run) addFakes(c *comparison, s Setting, size int, people []int32, genuine [3][]float64) error {
	careless := m.plainBlock(m.owner).Grants[0].To
	gateway, first := stranger(m.plain, "fake"), int32(len(m.graph.Links))
	contact := m.plainBlock(careless)
	contact.Grants = append(contact.Grants, m.link(gateway, level.One))
	blocks, typical := map[string]trust.Person{careless: contact}, gateway
	graph := &rival.Graph{Links: append(slices.Clone(m.graph.Links), make([][]rival.Link, size)...)}
	graph.Links[m.graph.IDs[careless]] = append(slices.Clone(graph.Links[m.graph.IDs[careless]]), rival.Link{To: first, Value: level.One})
	var hub trust.Person
	for i := range int32(size - 1) {
		typical = stranger(m.plain, fmt.Sprint("fake ", i))
		hub.Grants, blocks[typical] = append(hub.Grants, m.link(typical, level.One)), trust.Person{Grants: []trust.Grant{m.link(gateway, level.One)}}
		graph.Links[first] = append(graph.Links[first], rival.Link{To: first + 1 + i, Value: level.One})
		graph.Links[first+1+i] = []rival.Link{{To: first, Value: level.One}}
	}
	blocks[gateway] = hub
	network, err := with(m.plain, blocks)
	if err != nil {
		return err
	}
	source, last, flow := m.graph.IDs[m.owner], first+int32(size)-1, rival.NewFlow(graph)
	// The cluster is a dead end, so it changes no real person's value or flow. It does draw off their rank.
	ranks, _ := graph.PageRank(source)
	genuine[pageRank] = nil
	for _, id := range people {
		genuine[pageRank] = append(genuine[pageRank], ranks[id])
	}
	value := func(person string) float64 { return fraction(network.Check(m.owner, person, s.context(m.category))) }
	for method, got := range [][2]float64{{value(gateway), value(typical)}, {ranks[first], ranks[last]}, {flow.Between(source, first), flow.Between(source, last)}} {
		c.fakes[method] = append(c.fakes[method], fakeScores{
			got[0], got[1], got[0] + float64(size-1)*got[1], percentBelow(got[0], genuine[method]), percentBelow(got[1], genuine[method]),
		})
	}
	return nil
}
