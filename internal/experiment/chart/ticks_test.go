package chart

import (
	"math"
	"testing"

	"pgregory.net/rapid"
)

func TestAnAxisIsMarkedAtBothEnds(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		axis := roundTicks{whole: rapid.Bool().Draw(t, "whole")}
		least, most := float64(rapid.IntRange(-100, 0).Draw(t, "least"))/100, float64(rapid.IntRange(1, 2000).Draw(t, "most"))/100
		low, high := axis.roundOut(least, most)
		ticks := axis.Ticks(low, high)
		if low > least+1e-6 || high < most-1e-6 || math.Abs(ticks[0].Value-low) > 1e-6 || math.Abs(ticks[len(ticks)-1].Value-high) > 1e-6 {
			t.Fatalf("from %v to %v, the ticks are %v", low, high, ticks)
		}
		for _, tick := range ticks {
			if axis.whole && tick.Value != math.Round(tick.Value) {
				t.Fatalf("a count is marked at %v", tick.Value)
			}
		}
	})
}
