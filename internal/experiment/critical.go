package experiment

import (
	"slices"

	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// So many of the top relays are damped, to each of these.
var (
	dampedRelays  = []int{0, 1, 3, 10}
	sharpDampings = []level.Value{300_000, 0}
)

func (m *run) dampCritical(s Setting) error {
	top := m.Critical(m.owner, s.context(m.category), slices.Max(dampedRelays))
	for _, damping := range sharpDampings {
		var left []counts
		for _, n := range dampedRelays {
			block := m.blocks[m.owner]
			block.Damp = slices.Clone(block.Damp)
			for _, relay := range top[:min(n, len(top))] {
				block.Damp = append(block.Damp, trust.Damp{Person: relay.Person, Damping: damping})
			}
			network, err := with(m.Snapshot, map[string]trust.Person{m.owner: block})
			if err != nil {
				return err
			}
			left = append(left, countsOf(network.Audience(m.owner, s.context(m.category))))
		}
		m.damped = append(m.damped, left)
	}
	return nil
}
