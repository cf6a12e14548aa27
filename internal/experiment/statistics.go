package experiment

import (
	"math"
	"slices"
	"sort"
	"strconv"

	"gonum.org/v1/gonum/stat"

	"github.com/kith-trust/kith/internal/experiment/chart"
)

// rangeOf leaves out what could not be measured, and interpolates between the rest.
func rangeOf(values []float64) chart.Range {
	values = slices.DeleteFunc(slices.Clone(values), func(v float64) bool { return math.IsNaN(v) || math.IsInf(v, 0) })
	slices.Sort(values)
	at := func(share float64) float64 {
		if len(values) == 0 {
			return math.NaN()
		}
		place, part := math.Modf(share * float64(len(values)-1))
		below := values[int(place)]
		return below + part*(values[min(int(place)+1, len(values)-1)]-below)
	}
	return chart.Range{Median: at(0.5), Low: at(0.1), High: at(0.9)}
}

func over(runs []*run, measure func(*run) float64) chart.Range {
	values := make([]float64, len(runs))
	for i, m := range runs {
		values[i] = measure(m)
	}
	return rangeOf(values)
}

// percentBelow counts a tie as half.
func percentBelow(score float64, others []float64) float64 {
	sorted := slices.Sorted(slices.Values(others))
	below, notAbove := sort.SearchFloat64s(sorted, score), sort.SearchFloat64s(sorted, math.Nextafter(score, math.Inf(1)))
	return 50 * float64(below+notAbove) / float64(len(sorted))
}

// spearman is NaN where it would say nothing: with under five people, or all of one list tied.
func spearman(a, b []float64) float64 {
	ranks := func(scores []float64) (all []float64) {
		for _, score := range scores {
			all = append(all, percentBelow(score, scores))
		}
		return all
	}
	if len(a) < 5 || slices.Min(a) == slices.Max(a) || slices.Min(b) == slices.Max(b) {
		return math.NaN()
	}
	return stat.Correlation(ranks(a), ranks(b), nil)
}

// number keeps a count whole, and three digits of anything smaller. What was not measured is empty.
func number(v float64) string {
	switch {
	case math.IsNaN(v):
		return ""
	case math.Abs(v) >= 100:
		v = math.Round(v*2) / 2
	default:
		v, _ = strconv.ParseFloat(strconv.FormatFloat(v, 'g', 3, 64), 64) // it was just formatted
	}
	return strconv.FormatFloat(v+0, 'f', -1, 64)
}
