package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// roundTicks marks an axis at 1, 2 or 5 times a power of ten, up to its very ends.
type roundTicks struct{}

func roundStep(span float64) float64 {
	power := math.Pow(10, math.Floor(math.Log10(span/6)))
	for _, factor := range []float64{1, 2, 5} {
		if span/(power*factor) <= 6.001 {
			return power * factor
		}
	}
	return power * 10
}

func roundOut(low, high float64) (float64, float64) {
	if high <= low {
		return low, low + 1
	}
	step := roundStep(high - low)
	return math.Floor(low/step+1e-9) * step, math.Ceil(high/step-1e-9) * step
}

func (roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := roundStep(high - low)
	for i := math.Ceil(low/step - 1e-9); i*step <= high+step/1000; i++ {
		at := math.Round(i*step*1e9)/1e9 + 0
		ticks = append(ticks, plot.Tick{Value: min(at, high), Label: strconv.FormatFloat(at, 'f', -1, 64)})
	}
	return ticks
}
