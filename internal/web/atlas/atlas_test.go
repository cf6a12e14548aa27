package atlas

import (
	"encoding/xml"
	"flag"
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/golang/geo/r2"
	"pgregory.net/rapid"

	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/level"
)

func TestMain(m *testing.M) {
	_, _ = flag.Set("rapid.seed", "1"), flag.Set("rapid.checks", "40") // rapid declares both
	os.Exit(m.Run())
}

func area(label, name string, latitude, longitude float64) Area {
	fix := position.Fix{Point: position.Point{Latitude: latitude, Longitude: longitude}, Accuracy: 30}
	return Area{Label: label, Link: "/map?person=" + label, View: position.Blur(fix, name)}
}

var anyPoint = rapid.Custom(func(t *rapid.T) position.Point {
	return rapid.OneOf(
		rapid.Just(position.Point{Latitude: rapid.Float64Range(-90, 90).Draw(t, "y"), Longitude: rapid.Float64Range(-180, 180).Draw(t, "x")}),
		rapid.SampledFrom([]position.Point{{Latitude: 90}, {Latitude: -90}, {}, {Longitude: 180}, {Latitude: -16.8, Longitude: -180}}),
		rapid.Just(position.Cities()[rapid.IntRange(0, 5000).Draw(t, "city")].Point),
	).Draw(t, "point")
})

func TestAnyMapIsSoundAndHoldsAllThatItIsGiven(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		hostile := `"'><x-a x-b="&` + rapid.String().Draw(t, "label")
		m := Map{Title: hostile}
		var given []position.Point
		for _, p := range rapid.SliceOfN(anyPoint, 0, 3).Draw(t, "areas") {
			a := area(hostile, rapid.SampledFrom(position.Levels).Draw(t, "level"), p.Latitude, p.Longitude)
			if m.Areas = append(m.Areas, a); a.View.Point != nil && !a.View.WholeCountry {
				given = append(append(given, p), a.View.Corners...)
			}
		}
		for _, p := range rapid.SliceOfN(anyPoint, 0, 1).Draw(t, "zones") {
			zone, _ := position.NewZone(hostile, level.City, p, true)
			m.Zones, given = append(m.Zones, zone), append(given, slices.Concat(zone.Cells()...)...)
		}
		for _, p := range rapid.SliceOfN(anyPoint, 0, 2).Draw(t, "trail") {
			m.Trail, given = append(m.Trail, position.Fix{Point: p}), append(given, p)
		}
		svg := string(Draw(m))
		if err := xml.Unmarshal([]byte(svg), new(struct{})); err != nil || len(svg) > 150_000 {
			t.Fatal(err, len(svg))
		}
		for _, bad := range []string{"NaN", "Inf", "<x-a", `x-b="`} {
			if strings.Contains(svg, bad) {
				t.Fatal("the map holds", bad)
			}
		}
		projection := m.projection()
		for _, p := range given {
			if at := projection.project(onGlobe(p)); !viewBox.ContainsPoint(at) {
				t.Fatal(p, "is drawn at", at)
			}
		}
	})
}

func TestOnlyAnExactPositionIsADot(t *testing.T) {
	for _, name := range position.Levels {
		for _, across := range []float64{0, Widest} {
			svg := string(Draw(Map{Areas: []Area{area("Ann", name, 1.3, 103.85)}, Across: across}))
			dot, marker := strings.Contains(svg, "map-dot"), strings.Contains(svg, "map-marker")
			if dot != (name == level.Exact) || marker != (!dot && across > 0) || strings.Contains(svg, "map-land") && name == level.Floor && across == 0 {
				t.Error(name, across, dot, marker)
			}
		}
	}
}

func TestLandIsFilledWhereverTheMapIsCentred(t *testing.T) {
	isLand := map[position.Point]bool{
		{Latitude: -85, Longitude: 40}: true, {Latitude: 67, Longitude: -178}: true, {Latitude: -25, Longitude: 135}: true,
		{Latitude: -33, Longitude: -64}: true, {Latitude: 88}: false, {Longitude: 179}: false, {Latitude: -30, Longitude: -20}: false,
	}
	// The far sides of the first three are in Antarctica, Argentina and Australia.
	for _, centre := range []position.Point{{Latitude: 90}, {Latitude: 30, Longitude: 114}, {Latitude: 22, Longitude: -50}, {Latitude: -90}, {Longitude: 180}} {
		c := canvas{projection: Map{Trail: []position.Fix{{Point: centre}}, Across: Widest}.projection()}
		polygons := c.visible(coarseLand())
		for p, want := range isLand {
			if filled(polygons, c.project(onGlobe(p))) != want {
				t.Errorf("around %v, %v is not drawn as land=%t", centre, p, want)
			}
		}
	}
}

func filled(polygons [][]r2.Point, p r2.Point) (inside bool) {
	for _, polygon := range polygons {
		for i, a := range polygon {
			if b := polygon[(i+1)%len(polygon)]; a.Y > p.Y != (b.Y > p.Y) && p.X < a.X+(p.Y-a.Y)/(b.Y-a.Y)*(b.X-a.X) {
				inside = !inside
			}
		}
	}
	return inside
}

func TestACountryAcrossThe180thMeridianIsItsOutline(t *testing.T) {
	fiji := area("Ann", level.Country, -18.14, 178.44)
	if rings := shape(fiji.View, coarseLand); len(rings) < 2 || rings[0].country != "FJ" {
		t.Error("Fiji has no islands")
	}
	if across := (Map{Areas: []Area{fiji}}).Width(); across > 2_500_000 {
		t.Error(across)
	}
}

func TestACountrysOutlineHoldsItsLargeCities(t *testing.T) {
	for _, city := range position.Cities()[:300] {
		view := area("", level.Country, city.Latitude, city.Longitude).View
		if !slices.ContainsFunc(shape(view, coarseLand), func(r ring) bool { return r.bound.Expanded(angle(30_000)).ContainsPoint(onGlobe(city.Point)) }) {
			t.Error(city.Name, "is outside", view.Place)
		}
	}
	china := shape(area("", level.Country, 22.3, 114.2).View, coarseLand)
	if !slices.ContainsFunc(china, func(r ring) bool { return r.country == "HK" }) {
		t.Error("someone in Hong Kong is outside their own area")
	}
}

func BenchmarkDraw(b *testing.B) {
	for _, km := range []float64{1, 100, 1400, 5000, 46_000} {
		b.Run(fmt.Sprint(km, "km"), func(b *testing.B) {
			m := Map{Areas: []Area{area("Ann", level.Exact, 60.39, 5.32)}, Across: km * 1000}
			size := len(Draw(m))
			for b.Loop() {
				Draw(m)
			}
			b.ReportMetric(float64(size), "svg-bytes")
		})
	}
}
