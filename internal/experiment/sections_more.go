package experiment

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/kith-trust/kith/internal/experiment/chart"
)

func (s Setting) String() string { return fmt.Sprintf("%d hops, damping %s", s.Hops, s.Damping) }

func (r *Result) weightTicks() (ticks []string) {
	for _, w := range r.weightings {
		ticks = append(ticks, map[string]string{"0:1": "0 to 1", "0.6:1": "0.6 to 1", ownWeights: "own"}[w.flag])
	}
	return ticks
}

func (r *Result) finalWord() section {
	at := []Setting{papers, r.options.Chosen}
	s := section{
		Name: "final-word", Title: "Section 7.1: the owner’s final word", legend: chart.Series("Setting:", texts(at)...),
		Text: "Someone whom the owner names gets what the owner says, even if a chain would give more. This counts the contacts whom that lowers, " +
			"the others who get less for it (they are behind such a contact, or are named with 0), and the mean of what is taken off.",
		Header: append([]string{"weights", "hops", "damping", "measure"}, rangeHeader...),
	}
	for _, measure := range []struct {
		title, axis string
		of          func(finalWord) float64
	}{
		{"Contacts who are lowered", "% of the owner’s contacts", func(f finalWord) float64 { return 100 * float64(f.lowered) / float64(f.contacts) }},
		{"Others who are lowered", "People", func(f finalWord) float64 { return float64(f.others) }},
		{"By how much", "Mean value taken off", func(f finalWord) float64 { return f.mean }},
		{"", "Contacts who are lowered", func(f finalWord) float64 { return float64(f.lowered) }},
		{"", "Largest value taken off", func(f finalWord) float64 { return f.largest }},
	} {
		series := make([][]chart.Range, len(at))
		for i, setting := range at {
			for w, weights := range r.weightings {
				series[i] = append(series[i], s.add(r.runs[w], func(m *run) float64 { return measure.of(m.finalWords[i]) },
					weights.flag, strconv.Itoa(setting.Hops), setting.Damping.String(), strings.TrimPrefix(measure.title+": "+measure.axis, ": ")))
			}
		}
		if measure.title != "" {
			s.panels = append(s.panels, chart.Points(chart.Axes{Title: measure.title, X: "Weights", Y: measure.axis, Ticks: r.weightTicks(), Whole: measure.axis == "People"}, false, series...).OwnScale())
		}
	}
	return s
}

func (r *Result) algorithm1() section {
	s := section{
		Name: "algorithm1", Title: "Algorithm 1 as printed, under a hop limit", legend: chart.Series("Damping:", texts(missDampings)...),
		Text: "The paper’s algorithm keeps one label for each person, so it can lose a weaker but shorter chain that was the only one with hops to spare. " +
			"This is the share of those within the limit who get less than their best chain. Neither side has a final word here.",
		Header: append([]string{"weights", "hops", "damping", "measure"}, rangeHeader...),
	}
	for w, weights := range r.weightings {
		series := make([][]chart.Range, len(missDampings))
		for d, damping := range missDampings {
			for h, hops := range missHops {
				series[d] = append(series[d], s.add(r.runs[w], func(m *run) float64 { return m.misses[d][h] }, weights.flag, strconv.Itoa(hops), damping.String(), "% with a wrong value"))
			}
		}
		s.panels = append(s.panels, chart.Points(chart.Axes{Title: weights.title, X: "Hop limit", Y: "% with a wrong value", Ticks: texts(missHops)}, true, series...))
	}
	return s
}

func (r *Result) critical() section {
	lines := []struct {
		label         string
		damping, band int
	}{{"damped to 0: any access", 1, 0}, {"damped to 0: 0.2 or more", 1, 1}, {"damped to 0.3: 0.2 or more", 0, 1}}
	s := section{
		Name: "critical", Title: "Section 4.4: damping the critical people", note: fmt.Sprint("At ", r.options.Chosen, "."),
		Text: "What is left of the audience when the owner damps the relays through whom most best chains run, as kith critical ranks them. " +
			"Other chains take over where there are any. Only a damping of 0 takes people out of the audience; a milder one blurs what they see.",
		Header: append([]string{"weights", "relays", "measure"}, rangeHeader...), legend: chart.Series("Relays and audience:", lines[0].label, lines[1].label, lines[2].label),
	}
	for w, weights := range r.weightings {
		series := make([][]chart.Range, len(lines))
		for i, line := range lines {
			for n, relays := range dampedRelays {
				left := func(m *run) float64 { return m.damped[line.damping][n].atLeast(line.band) }
				s.add(r.runs[w], left, weights.flag, strconv.Itoa(relays), line.label+": people")
				series[i] = append(series[i], s.add(r.runs[w], func(m *run) float64 { return 100 * left(m) / m.damped[line.damping][0].atLeast(line.band) },
					weights.flag, strconv.Itoa(relays), line.label+": % left"))
			}
		}
		s.panels = append(s.panels, chart.Points(chart.Axes{Title: weights.title, X: "Relays damped", Y: "% of the audience left", Ticks: texts(dampedRelays)}, true, series...))
	}
	return s
}

func (r *Result) compared(w int) []*run {
	return slices.DeleteFunc(slices.Clone(r.runs[w]), func(m *run) bool { return m.comparison == nil })
}

func (r *Result) alternatives() section {
	var pairs []string
	for _, pair := range methodPairs {
		pairs = append(pairs, methodNames[pair[0]]+" and "+methodNames[pair[1]])
	}
	s := section{
		Name: "alternatives", Title: "Section 4.3: do PageRank and maximum flow rank people as max-min does?", legend: chart.Series("Between:", pairs...),
		note: fmt.Sprint("Max-min at ", r.options.Chosen, "."),
		Text: fmt.Sprintf("Spearman’s correlation over up to %d people from each audience of the first %d owners, for the first draw: 1 is the same order, and 0 no relation. "+
			"Max-min is Kith’s. PageRank is personalised to the owner. It and the flow know no hop limit or damping. They are here for comparison, and decide no access.", comparedPeople, comparedOwners),
		Header: append([]string{"weights", "methods", "measure"}, rangeHeader...),
	}
	series := make([][]chart.Range, len(pairs))
	for i, pair := range pairs {
		for w, weights := range r.weightings {
			series[i] = append(series[i], s.add(r.compared(w), func(m *run) float64 { return m.comparison.agreement[i] }, weights.flag, pair, "rank correlation"))
		}
	}
	s.panels = []chart.Panel{chart.Points(chart.Axes{X: "Weights", Y: "Rank correlation", Ticks: r.weightTicks()}, false, series...)}
	return s
}

func (r *Result) cost() section {
	s := section{
		Name: "cost", Title: "Section 4.3: what each method costs", Open: true,
		Text: "The links that each method reads, with weights from 0 to 1. A count is the same on every machine, as a time would not be. Max-min is counted by the paper’s algorithm, " +
			"which Kith’s own search outruns. A flow for everyone is the sample’s mean times the audience.",
		Header: append([]string{"method", "measure"}, rangeHeader...),
	}
	for method, name := range methodNames {
		s.add(r.compared(low), func(m *run) float64 { return float64(int64(m.comparison.forOne[method])) }, name, "links read for one person")
		s.add(r.compared(low), func(m *run) float64 { return float64(int64(m.comparison.forAll[method])) }, name, "links read for everyone")
	}
	return s
}

func (r *Result) fakes() section {
	s := section{
		Name: "fakes", Title: "Section 4.3: fake accounts behind one careless contact", legend: chart.Series("Method:", methodNames...),
		note: fmt.Sprint("Max-min at ", r.options.Chosen, "."),
		Text: "The owner’s best contact wholly trusts one fake account, the gateway, and that and all the other fakes wholly trust each other. The figure has the share of real people " +
			"(the same sample of the audience) whom one of those other fakes outranks, or the gateway where it is alone. A tie counts as half. " +
			"The table also has the gateway’s rank, and the scores. Under max-min and flow, more fakes raise no fake’s score, but each gets it whole; " +
			"PageRank shares a bounded total among them.",
		Header: append([]string{"weights", "method", "fakes", "measure"}, rangeHeader...),
	}
	for w, weights := range r.weightings {
		series := make([][]chart.Range, len(methodNames))
		for method, name := range methodNames {
			for i, size := range clusterSizes {
				add := func(measure string, of func(fakeScores) float64) chart.Range {
					return s.add(r.compared(w), func(m *run) float64 { return of(m.comparison.fakes[method][i]) }, weights.flag, name, strconv.Itoa(size), measure)
				}
				series[method] = append(series[method], add("% of real people below a fake", func(f fakeScores) float64 { return f.typicalRank }))
				add("% of real people below the gateway", func(f fakeScores) float64 { return f.gatewayRank })
				add("score of a fake", func(f fakeScores) float64 { return f.typical })
				add("score of the gateway", func(f fakeScores) float64 { return f.gateway })
				add("sum of the cluster’s scores", func(f fakeScores) float64 { return f.total })
			}
		}
		s.panels = append(s.panels, chart.Points(chart.Axes{
			Title: weights.title, X: "Fake accounts", Y: "% of real people below a fake", Ticks: texts(clusterSizes),
		}, true, series...))
	}
	return s
}
