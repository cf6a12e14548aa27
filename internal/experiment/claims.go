package experiment

import (
	"fmt"
	"math"
	"slices"

	"github.com/kith-trust/kith/level"
	"github.com/kith-trust/kith/trust"
)

// Claim is something that the paper says, beside what was measured.
type Claim struct {
	Says, Measure, Test string
	// First is the first owner's first draw, and Median and Spread are over all runs.
	First, Median, Spread string
	// Held of Runs pass the test. Runs leaves out those in which there was nothing to measure.
	Held, Runs int
	Verdict    string
}

type claim struct {
	says, measure, test string
	// always says that one failing run is enough, as the claim is a rule and no trend.
	always bool
	// judge takes a run with the low weights, and its twin with the high ones.
	judge func(low, high *run, others float64) (figure float64, holds bool)
}

var claims = []claim{
	{
		says: "Values fade by four hops, with weights from 0 to 1", measure: "median value, at 8 hops, of those first reached at four", test: "below 0.2",
		judge: func(m, _ *run, _ float64) (float64, bool) { return m.farValue, m.farValue < 0.2 },
	},
	{
		says: "Higher weights give higher values", measure: "rise in the mean value, with weights from 0.6 to 1", test: "above 0",
		judge: func(m, high *run, _ float64) (float64, bool) {
			return high.meanValue - m.meanValue, high.meanValue > m.meanValue
		},
	},
	{
		says: "At 0 hops only direct contacts have access", measure: "others with access", test: "none", always: true,
		judge: func(m, _ *run, _ float64) (float64, bool) {
			return float64(m.strangersAtNoHops), m.strangersAtNoHops == 0
		},
	},
	{
		says: "Reach jumps by 3 hops, to about 700 of 1,368 people (51%)", measure: "% of people reached at 3 hops", test: "at least 40%, and 10 times the direct contacts",
		judge: func(m, _ *run, others float64) (float64, bool) {
			reached := m.counts[Setting{3, level.One}].atLeast(0)
			return 100 * reached / others, reached >= 0.4*others && reached >= 10*m.counts[Setting{0, level.One}].atLeast(0)
		},
	},
	{
		says: "Damping 0 ends transitivity", measure: "others with access, at 8 hops", test: "none", always: true,
		judge: func(m, _ *run, _ float64) (float64, bool) {
			return float64(m.strangersAtNoDamping), m.strangersAtNoDamping == 0
		},
	},
	{
		says: "At damping 0.6 most people are below 0.2", measure: "% below 0.2, of those whom a chain reaches", test: "above 50%",
		judge: func(m, _ *run, _ float64) (float64, bool) {
			below := 100 - 100*m.counts[Setting{trust.MaxHops, 600_000}].atLeast(1)/m.counts[unlimited].atLeast(0)
			return below, below > 50
		},
	},
}

// Claims holds the paper against the runs. A trend holds if it does in most of them.
func (r *Result) Claims() (all []Claim) {
	for _, c := range claims {
		judged := Claim{Says: c.says, Measure: c.measure, Test: c.test, Verdict: "fails"}
		var figures []float64
		for i, m := range r.runs[low] {
			figure, holds := c.judge(m, r.runs[high][i], float64(r.people-1))
			if figures = append(figures, figure); holds {
				judged.Held++
			}
		}
		judged.First, judged.Runs = number(figures[0]), len(slices.DeleteFunc(slices.Clone(figures), math.IsNaN))
		switch {
		case judged.Runs == 0:
			judged.Verdict = "nothing to measure"
		case judged.Held == judged.Runs, !c.always && 2*judged.Held > judged.Runs:
			judged.Verdict = "holds"
		}
		if spread := rangeOf(figures); judged.Runs > 0 {
			judged.Median, judged.Spread = number(spread.Median), fmt.Sprint(number(spread.Low), " to ", number(spread.High))
		}
		all = append(all, judged)
	}
	return all
}
