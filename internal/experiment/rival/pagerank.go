package rival

import "math"

const (
	// onward is the chance that a walker follows a link, as in Brin and Page's paper.
	onward = 0.85
	// settled is the total change in one round at which the ranks count as found.
	settled = 1e-6
)

// PageRank returns where a walker spends their time who follows links by their
// values, and starts again at the source now and then, and at each dead end.
func (g *Graph) PageRank(source int32) (ranks []float64, read int) {
	totals := make([]float64, len(g.Links))
	for from, links := range g.Links {
		for _, link := range links {
			totals[from] += float64(link.Value)
		}
	}
	ranks, next := make([]float64, len(g.Links)), make([]float64, len(g.Links))
	ranks[source] = 1
	for change := 1.0; change > settled; ranks, next = next, ranks {
		clear(next)
		restart := 1.0
		for from, links := range g.Links {
			if ranks[from] == 0 || totals[from] == 0 {
				continue
			}
			share := onward * ranks[from] / totals[from]
			for _, link := range links {
				next[link.To] += share * float64(link.Value)
			}
			restart, read = restart-onward*ranks[from], read+len(links)
		}
		next[source] += restart
		change = 0
		for i := range ranks {
			change += math.Abs(next[i] - ranks[i])
		}
	}
	return ranks, read
}
