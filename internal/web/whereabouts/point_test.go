package whereabouts

import (
	"testing"

	"github.com/kith-trust/kith/internal/place/position"
)

func TestPointsAreReadAsPeoplePasteThem(t *testing.T) {
	for _, text := range []string{
		"-22.33, 114.26", "-22.33,114.26", "−22.33 114.26", "(-22.33, 114.26)", "-22,33; 114,26", "-22,33 114,26", "22.33° S, 114.26° E",
		"geo:-22.33,114.26", "GEO:-22.33,114.26,40;u=12", "geo:-22.33,114.26?z=11", "geo:0,0?q=-22.33,114.26(Home)",
	} {
		if got, err := readPoint(text, ""); err != nil || got != (position.Point{Latitude: -22.33, Longitude: 114.26}) {
			t.Errorf("%q gives %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"", "22.33", "22,33", "114.26, 22.33", "22, 181", "NaN, 1", "1, 2, 3", "Home", "geo:0,0?q=Home"} {
		if got, err := readPoint(text, ""); err == nil {
			t.Errorf("%q gives %v", text, got)
		}
	}
}
