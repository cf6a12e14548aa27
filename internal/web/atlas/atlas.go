// Package atlas draws maps as inline SVG, from embedded data. Each person is drawn
// as the whole area in which they may be, and only an exact position as a dot.
package atlas

import (
	"cmp"
	"fmt"
	"html/template"
	"math"
	"slices"
	"strings"

	"github.com/golang/geo/r2"

	"github.com/kith-trust/kith/internal/place/position"
	"github.com/kith-trust/kith/internal/web/page"
	"github.com/kith-trust/kith/level"
)

// Widths of the map, in metres.
const (
	// Below coastsFrom, a coast's error would put people in the sea.
	coastsFrom = 20_000
	coarseFrom = 1_500_000
)

// In bytes of path data.
const landBudget, areasBudget, trailBudget = 70_000, 35_000, 20_000

// smallest is the size below which an area gets a marker.
const smallest = 10

// Map is what to draw. The picture fits all of it.
type Map struct {
	// Title is for screen readers.
	Title string
	Areas []Area
	Zones []position.Zone
	// Trail is in order of time.
	Trail []position.Fix
	// Across is the least width to show, in metres.
	Across float64
}

// Area is where someone may be. One without a point is not drawn.
type Area struct {
	// Link is a path on this site, or empty.
	Label, Link string
	View        position.View
}

// Width returns how many metres across the map is drawn.
func (m Map) Width() float64 { return m.projection().across() }

type canvas struct {
	projection
	strings.Builder
	// taken is where no label may go.
	taken []r2.Rect
}

// mark is an area or a zone, projected.
type mark struct {
	label, link, class string
	polygons           [][]r2.Point
	bound              r2.Rect
	dot                *r2.Point
	country            bool
}

// anchor is what the name goes beside. The box around a country may end far out at sea.
func (k mark) anchor() r2.Rect {
	if !k.country || k.polygons == nil {
		return k.bound
	}
	mainland := slices.MaxFunc(k.polygons, func(a, b []r2.Point) int { return len(a) - len(b) })
	return square(slices.MinFunc(mainland, func(a, b r2.Point) int { return cmp.Compare(a.Y, b.Y) }), 2)
}

// Draw returns the map.
func Draw(m Map) template.HTML {
	c := &canvas{projection: m.projection(), taken: []r2.Rect{
		r2.RectFromPoints(r2.Point{Y: height - 48}, r2.Point{X: 150, Y: height}), square(r2.Point{X: width - 22, Y: 30}, 56),
	}}
	land := fineLand
	if c.across() >= coarseFrom {
		land = coarseLand
	}
	c.printf(`<svg class="map" viewBox="0 0 %d %d" role="group" aria-label="%s"><g aria-hidden="true">`, width, height, escape(m.Title))
	c.ground(land)
	if trail := m.trail(); len(trail) > 0 {
		c.printf(`<path class="map-trail" d="%s"/>`, pathData([][]r2.Point{c.line(append(trail, trail[len(trail)-1]))}, false, trailBudget))
	}
	// People's names get their room first, and are drawn last.
	marks := c.marks(m, land)
	names := make([]string, len(marks))
	for i, k := range slices.Backward(marks) {
		if names[i] = c.label(k.label, "map-name", k.anchor()); names[i] == "" {
			names[i] = c.label(k.label, "map-name", square(k.bound.Center(), 3*textSize))
		}
	}
	c.cities(marks)
	c.legend()
	c.printf(`</g>`)
	for i, k := range marks {
		c.draw(k, names[i], max(areasBudget/len(marks), 700))
	}
	c.printf(`</svg>`)
	return template.HTML(c.String())
}

func (c *canvas) printf(format string, values ...any) { fmt.Fprintf(c, format, values...) }

func (c *canvas) ground(land func() []ring) {
	if c.across() < coastsFrom {
		c.printf(`<path class="map-grid" d="`)
		for at := 40; at < width; at += 80 {
			c.printf("M%d 0v%dM0 %[1]dh%[3]d", at, height, width)
		}
		c.printf(`"/>`)
		return
	}
	c.printf(`<circle class="map-sea" cx="%g" cy="%g" r="%.1f"/>`, middle.X, middle.Y, min(math.Pi*c.scale, width))
	c.printf(`<path class="map-land" d="%s"/>`, pathData(c.visible(land()), true, landBudget))
}

func (c *canvas) visible(rings []ring) (polygons [][]r2.Point) {
	seen := c.seen()
	for _, r := range rings {
		if seen.Intersects(r.bound) {
			for _, polygon := range c.polygons(r) {
				polygons = append(polygons, clip(polygon))
			}
		}
	}
	return polygons
}

// marks are the largest first, so that none covers a smaller one.
func (c *canvas) marks(m Map, land func() []ring) (marks []mark) {
	for _, z := range m.Zones {
		marks = append(marks, c.mark(mark{label: z.Name, class: "map-zone"}, zoneShape(z)))
	}
	for _, a := range m.Areas {
		if a.View.Point == nil {
			continue
		}
		k := mark{label: a.Label, link: a.Link, class: "map-area", country: a.View.WholeCountry}
		if a.View.Level == level.Exact {
			k.dot = new(c.project(onGlobe(*a.View.Point)))
		}
		marks = append(marks, c.mark(k, shape(a.View, land)))
	}
	slices.SortStableFunc(marks, func(a, b mark) int { return int(b.bound.Size().Norm()) - int(a.bound.Size().Norm()) })
	return marks
}

func (c *canvas) mark(k mark, rings []ring) mark {
	k.polygons = c.visible(rings)
	k.bound = r2.RectFromPoints(slices.Concat(k.polygons...)...)
	if size := k.bound.Size(); max(size.X, size.Y) < smallest {
		k.polygons, k.bound = nil, square(k.bound.Center(), 2*smallest)
		c.taken = append(c.taken, k.bound)
	} else if k.dot != nil {
		c.taken = append(c.taken, square(*k.dot, 2*smallest))
	}
	return k
}

func (c *canvas) draw(k mark, name string, budget int) {
	element, link := "g", ""
	if k.link != "" {
		element, link = "a", ` href="`+escape(page.Local(k.link))+`"`
	}
	c.printf(`<%s class="%s"%s><title>%s</title>`, element, k.class, link, escape(k.label))
	if k.polygons != nil {
		c.printf(`<path d="%s"/>`, pathData(k.polygons, true, budget))
	}
	if k.dot != nil {
		c.printf(`<circle class="map-dot" cx="%.1f" cy="%.1f" r="6"/>`, k.dot.X, k.dot.Y)
	} else if k.polygons == nil {
		c.printf(`<path class="map-marker" d="M%.1f %.1fl10 10l-10 10l-10 -10z"/>`, k.bound.Center().X, k.bound.Y.Lo)
	}
	c.printf(`%s</%s>`, name, element)
}
