package chart

import (
	"math"
	"strconv"

	"gonum.org/v1/plot"
)

// roundTicks marks an axis at 1, 2 or 5 times a power of ten, up to its very ends.
type roundTicks struct{ whole bool }

func (t roundTicks) step(span float64) float64 {
	if t.whole && span <= 6 {
		return 1
	}
	power := math.Pow(10, math.Floor(math.Log10(span/6)))
	for _, factor := range []float64{1, 2, 5} {
		if span/(power*factor) <= 6.001 {
			return power * factor
		}
	}
	return power * 10
}

func (t roundTicks) roundOut(low, high float64) (float64, float64) {
	if high <= low {
		return low, low + 1
	}
	// A wider span can take a longer step, which has to reach both ends too.
	for step := 0.0; step < t.step(high-low); {
		step = t.step(high - low)
		low, high = math.Floor(low/step+1e-9)*step, math.Ceil(high/step-1e-9)*step
	}
	return low, high
}

func (t roundTicks) Ticks(low, high float64) (ticks []plot.Tick) {
	step := t.step(high - low)
	for i := math.Ceil(low/step - 1e-9); i*step <= high+step/1000; i++ {
		at := math.Round(i*step*1e9)/1e9 + 0
		ticks = append(ticks, plot.Tick{Value: min(at, high), Label: strconv.FormatFloat(at, 'f', -1, 64)})
	}
	return ticks
}
