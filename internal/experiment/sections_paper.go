package experiment

import (
	"fmt"
	"strconv"

	"github.com/kith-trust/kith/internal/experiment/chart"
	"github.com/kith-trust/kith/internal/words"
	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

var bandLegend = chart.Bands("Value (level):", []string{
	"below 0.2 (busy)", "from 0.2 (country)", "from 0.4 (city)", "from 0.6 (site)", "from 0.8 (floor)", "1 (exact)",
})

func texts[T any](list []T) (all []string) {
	for _, entry := range list {
		all = append(all, fmt.Sprint(entry))
	}
	return all
}

func (r *Result) figure6() section {
	p := r.runs[low][0].picture
	s := section{
		Name: "figure6", Title: "Figure 6: the network shaded by value",
		Text: fmt.Sprintf("The triangle is the first owner (“%s”). Each ring is a hop further out, and each person hangs from someone a hop nearer; other links are not drawn. "+
			"Values are at 8 hops with no damping, for the first draw. Of a large network, a sample of about %d people is shown. A hollow dot gets nothing.", r.owners[0], mostDrawn),
		Header: []string{"person", "hops", "weights", "value"}, legend: bandLegend,
		note: fmt.Sprintf("Drawn: %d of %d within four hops.", len(p.people)-1, p.reached),
	}
	rings := []string{"direct", "1 hop", "2 hops", "3 hops", "4 hops"}[:p.rings]
	for w, weights := range r.weightings {
		nodes := []chart.Node{{}}
		for _, person := range p.people[1:] {
			value := r.runs[w][0].picture.values[person.name]
			if person.Band = bandOf(value); value == 0 {
				person.Band = -1
			}
			nodes = append(nodes, person.Node)
			s.Rows = append(s.Rows, []string{words.Cell(person.name), strconv.Itoa(person.ring - 1), weights.flag, value.String()})
		}
		s.panels = append(s.panels, chart.Network(weights.title, nodes, rings))
	}
	return s
}

// stacks is a section of bars of bands, one for each setting.
func (r *Result) stacks(s section, x string, ticks []string, settings []Setting) section {
	s.Text += " A bar is the median run, and its whisker runs from the 10th to the 90th percentile. People with 0 are not drawn."
	s.Header, s.legend = append([]string{"weights", "hops", "damping", "at_least"}, rangeHeader...), bandLegend
	for w, weights := range r.weightings {
		var bars [][]chart.Range
		for _, setting := range settings {
			var bar []chart.Range
			for band, name := range bandNames {
				bar = append(bar, s.add(r.runs[w], func(m *run) float64 { return m.counts[setting].atLeast(band) },
					weights.flag, strconv.Itoa(setting.Hops), setting.Damping.String(), name))
			}
			bars = append(bars, bar)
		}
		s.panels = append(s.panels, chart.Stacks(chart.Axes{Title: weights.title, X: x, Y: "People with access", Ticks: ticks, Whole: true}, bars))
	}
	return s
}

func (r *Result) figure7a() section {
	var settings []Setting
	for _, hops := range allHops {
		settings = append(settings, Setting{hops, level.One})
	}
	return r.stacks(section{
		Name: "figure7a", Title: "Figure 7a: the hop limit", note: "No damping.",
		Text: "How many people get each band of values as the hop limit rises, with no damping. At 0 hops there is no relay.",
	}, "Hop limit", texts(allHops), settings)
}

// dampingTicks drops the 0 before the point, so that eleven of them fit.
func dampingTicks() []string {
	ticks := texts(dampings)
	for i := 1; i < len(ticks)-1; i++ {
		ticks[i] = ticks[i][1:]
	}
	return ticks
}

func (r *Result) figure7b() section {
	var settings []Setting
	for _, damping := range dampings {
		settings = append(settings, Setting{trust.MaxHops, damping})
	}
	return r.stacks(section{
		Name: "figure7b", Title: "Figure 7b: damping", note: "8 hops.",
		Text: "The same as damping rises, at 8 hops. Any damping above 0 leaves a little to most who can be reached, and that shows as busy: only the hop limit shuts them out.",
	}, "Damping", dampingTicks(), settings)
}

func (r *Result) heatMap() section {
	s := section{
		Name: "heatmap", Title: "Hops and damping together", note: "Median run.",
		Text:   "The percentage of all other people who get 0.2 or more, and so see more than that the owner is busy. To choose a setting, find the share that you can live with.",
		Header: append([]string{"weights", "hops", "damping", "measure"}, rangeHeader...),
		legend: chart.Bands("People with 0.2 or more:", []string{"below 1%", "from 1%", "from 5%", "from 20%", "from 50%", "from 80%"}),
	}
	for w, weights := range r.weightings {
		var grid [][]float64
		for _, hops := range heatHops {
			var row []float64
			for _, damping := range dampings {
				people := s.add(r.runs[w], func(m *run) float64 { return m.counts[Setting{hops, damping}].atLeast(1) },
					weights.flag, strconv.Itoa(hops), damping.String(), "people with 0.2 or more")
				row = append(row, 100*people.Median/float64(r.people-1))
			}
			grid = append(grid, row)
		}
		s.panels = append(s.panels, chart.Heat(chart.Axes{Title: weights.title, X: "Damping", Y: "Hop limit", Ticks: dampingTicks()}, texts(heatHops), grid))
	}
	return s
}

// everyRun has no figure. Each of its rows is what kith audience gives.
func (r *Result) everyRun() section {
	s := section{Name: "runs", Header: append([]string{"owner", "weights", "seed", "hops", "damping", "people"}, bandNames...)}
	for w, weights := range r.weightings {
		for _, m := range r.runs[w] {
			for _, setting := range settings() {
				c := m.counts[setting]
				row := []string{words.Cell(m.owner), weights.flag, fmt.Sprint(m.seed), strconv.Itoa(setting.Hops), setting.Damping.String(), number(c.atLeast(0))}
				s.Rows = append(s.Rows, append(row, texts(c[:])...))
			}
		}
	}
	return s
}
