package atlas

import (
	"fmt"
	"math"
	"strings"

	"github.com/golang/geo/r2"
)

// clip cuts a polygon just outside the view box, where the cut does not show.
func clip(polygon []r2.Point) []r2.Point {
	const bleed = 8
	for _, outwards := range []r2.Point{{X: 1}, {X: -1}, {Y: 1}, {Y: -1}} {
		edge := math.Abs(middle.Dot(outwards)) + bleed
		var kept []r2.Point
		for i, to := range polygon {
			from := polygon[(i+len(polygon)-1)%len(polygon)]
			a, b := from.Sub(middle).Dot(outwards)-edge, to.Sub(middle).Dot(outwards)-edge
			if a > 0 != (b > 0) {
				kept = append(kept, from.Add(to.Sub(from).Mul(a/(a-b))))
			}
			if b <= 0 {
				kept = append(kept, to)
			}
		}
		polygon = kept
	}
	return polygon
}

// simplify keeps the points that are more than the tolerance off the line (Douglas and Peucker's way).
func simplify(kept, line []r2.Point, tolerance float64) []r2.Point {
	first, last := line[0], line[len(line)-1]
	along := last.Sub(first)
	farthest, most := 0, tolerance*tolerance
	for i := 1; i < len(line)-1; i++ {
		off := line[i].Sub(first)
		off = off.Sub(along.Mul(min(max(off.Dot(along)/(along.Dot(along)+1e-12), 0), 1)))
		if d := off.Dot(off); d > most {
			farthest, most = i, d
		}
	}
	if farthest == 0 {
		return append(kept, last)
	}
	return simplify(simplify(kept, line[:farthest+1], tolerance), line[farthest:], tolerance)
}

// pathData writes lines in as much detail as fits about so many bytes.
func pathData(lines [][]r2.Point, closed bool, budget int) string {
	for tolerance := 0.3; ; tolerance *= 1.6 {
		var d strings.Builder
		for _, line := range lines {
			if len(line) > 1 {
				writeLine(&d, simplify([]r2.Point{line[0]}, line, tolerance), closed)
			}
		}
		if d.Len() <= budget || tolerance > width {
			return d.String()
		}
	}
}

func writeLine(d *strings.Builder, line []r2.Point, closed bool) {
	if closed && len(line) < 3 {
		return
	}
	var x, y int // in tenths
	for i, p := range line {
		toX, toY := int(math.Round(p.X*10)), int(math.Round(p.Y*10))
		command := "Ml "[min(i, 2)]
		fmt.Fprintf(d, "%c%g %g", command, float64(toX-x)/10, float64(toY-y)/10)
		x, y = toX, toY
	}
	if closed {
		d.WriteByte('z')
	}
}
