package atlas

import (
	"fmt"
	"html/template"
	"math"
	"slices"

	"github.com/golang/geo/r2"

	"github.com/kith-trust/kith/internal/place/position"
)

const (
	// textSize is the largest that the style sheet uses, on a narrow screen.
	textSize    = 21
	longestName = 22
	mostCities  = 14
)

func square(at r2.Point, side float64) r2.Rect {
	return r2.RectFromCenterSize(at, r2.Point{X: side, Y: side})
}

func (c *canvas) isFree(box r2.Rect) bool {
	return viewBox.Contains(box) && !slices.ContainsFunc(c.taken, box.InteriorIntersects)
}

// label returns a text beside a box, or "" if there is no room on any side.
func (c *canvas) label(text, class string, beside r2.Rect) string {
	if letters := []rune(text); len(letters) > longestName {
		text = string(letters[:longestName-1]) + "…"
	}
	size := r2.Point{Y: textSize + 2}
	for _, letter := range text {
		if size.X += 0.6 * textSize; letter >= 0x1100 { // from here on, most are square
			size.X += 0.4 * textSize
		}
	}
	away := beside.Size().Add(size).Mul(0.5).Add(r2.Point{X: 2, Y: 1})
	for _, side := range []r2.Point{{Y: -1}, {X: 1}, {X: -1}, {Y: 1}, {X: 1, Y: -1}, {X: -1, Y: -1}, {X: 1, Y: 1}, {X: -1, Y: 1}} {
		box := r2.RectFromCenterSize(beside.Center().Add(r2.Point{X: side.X * away.X, Y: side.Y * away.Y}), size)
		if text != "" && c.isFree(box) {
			c.taken = append(c.taken, box)
			return fmt.Sprintf(`<text class="%s" x="%.0f" y="%.0f" text-anchor="%s">%s</text>`, class,
				box.Center().X-side.X*size.X/2, box.Center().Y, []string{"end", "middle", "start"}[int(side.X)+1], escape(text))
		}
	}
	return ""
}

// escape also replaces what XML cannot hold.
func escape(text string) string {
	letters := []rune(text)
	for i, letter := range letters {
		if letter < ' ' || letter == 0xfffe || letter == 0xffff {
			letters[i] = ' '
		}
	}
	return template.HTMLEscapeString(string(letters))
}

func (c *canvas) cities(marks []mark) {
	drawn, seen := 0, c.seen()
	for _, city := range position.Cities() {
		point := onGlobe(city.Point)
		if !seen.ContainsPoint(point) {
			continue
		}
		at := c.project(point)
		if !c.isFree(square(at, 16)) {
			continue
		}
		if name := c.label(city.Name, "map-city", square(at, 6)); name != "" {
			c.taken = append(c.taken, square(at, 40))
			// In the middle of an area, a city's cross would look like the person.
			if !slices.ContainsFunc(marks, func(k mark) bool { return square(k.bound.Center(), 24).ContainsPoint(at) }) {
				c.printf(`<path class="map-town" d="M%.1f %.1fh6m-3 -3v6"/>`, at.X-3, at.Y)
			}
			c.WriteString(name)
			if drawn++; drawn == mostCities {
				return
			}
		}
	}
}

// legend draws the scale bar and north, which are true at the middle of the map.
func (c *canvas) legend() {
	most := c.across() / 5
	metres := math.Pow(10, math.Floor(math.Log10(most)))
	for _, times := range []float64{5, 2} {
		if metres*times <= most {
			metres *= times
			break
		}
	}
	words := fmt.Sprintf("%.0f m", metres)
	if metres >= 1000 {
		words = fmt.Sprintf("%.0f km", metres/1000)
	}
	c.printf(`<path class="map-rule" d="M16 %dv6h%.1fv-6"/><text class="map-legend" x="16" y="%d">%s</text>`, height-20, metres/c.across()*width, height-34, words)
	polar := false
	// With a pole in view, north is towards it or away from it, and no one direction.
	for _, pole := range []struct {
		name     string
		latitude float64
	}{{"North Pole", 90}, {"South Pole", -90}} {
		if at := c.project(onGlobe(position.Point{Latitude: pole.latitude})); viewBox.ContainsPoint(at) {
			c.printf(`<path class="map-rule" d="M%.1f %.1fl8 8m0 -8l-8 8"/>%s`, at.X-4, at.Y-4, c.label(pole.name, "map-city", square(at, 20)))
			polar = true
		}
	}
	if !polar {
		c.printf(`<path class="map-rule" d="M%d 34v-22m-5 7l5 -7l5 7"/><text class="map-legend" x="%[1]d" y="48" text-anchor="middle">N</text>`, width-22)
	}
}
