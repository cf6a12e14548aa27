package atlas

import (
	"math"

	"github.com/golang/geo/r2"
	"github.com/golang/geo/r3"
	"github.com/golang/geo/s1"
	"github.com/golang/geo/s2"

	"github.com/kith-trust/kith/internal/place/position"
)

// The view box, and the room that is kept around what is drawn.
const width, height, margin = 640, 560, 56

// In metres.
const (
	earthRadius = 6_371_010
	narrowest   = 500
	// Widest is the width of a map that holds the whole globe.
	Widest = 2 * math.Pi * earthRadius * width / (height - 16)
)

var (
	middle  = r2.Point{X: width / 2, Y: height / 2}
	viewBox = r2.RectFromCenterSize(middle, middle.Mul(2))
)

// projection is azimuthal and equidistant, so poles and the 180th meridian are
// like anywhere else. Only the point opposite the centre is torn, into a rim.
type projection struct {
	centre      s2.Point
	east, north r3.Vector
	// scale is in units of the view box to a radian.
	scale float64
}

func onGlobe(p position.Point) s2.Point {
	return s2.PointFromLatLng(s2.LatLngFromDegrees(p.Latitude, p.Longitude))
}

func angle(metres float64) s1.Angle { return s1.Angle(metres / earthRadius) }

// enclose returns a small cap around the points, by stepping ever less towards the farthest.
func enclose(points []s2.Point) s2.Cap {
	const steps = 24
	for centre, step := points[0], 0; ; step++ {
		farthest, most := centre, 0.0
		for _, p := range points {
			if d := p.Sub(centre.Vector).Norm2(); d > most {
				farthest, most = p, d
			}
		}
		if step == steps {
			return s2.CapFromCenterAngle(centre, centre.Distance(farthest))
		}
		centre = s2.Interpolate(1/float64(step+2), centre, farthest)
	}
}

// fit returns a projection that shows all the points, and is at least so many metres across.
func fit(points []s2.Point, across float64) projection {
	if len(points) == 0 {
		points, across = []s2.Point{onGlobe(position.Point{Latitude: 30})}, Widest
	}
	p := projection{centre: enclose(points).Center(), scale: 1}
	longitude := math.Atan2(p.centre.Y, p.centre.X)
	p.east = r3.Vector{X: -math.Sin(longitude), Y: math.Cos(longitude)}
	p.north = p.centre.Cross(p.east)
	for _, point := range points {
		at := p.project(point).Sub(middle).Mul(2 * earthRadius * width)
		across = max(across, math.Abs(at.X)/(width-2*margin), math.Abs(at.Y)/(height-2*margin))
	}
	p.scale = width * earthRadius / min(max(across, narrowest), Widest)
	return p
}

func (p projection) across() float64 { return width * earthRadius / p.scale }

func (p projection) project(point s2.Point) r2.Point {
	towards := r2.Point{X: point.Dot(p.east), Y: -point.Dot(p.north)}
	sine := towards.Norm()
	distance := math.Atan2(sine, point.Dot(p.centre.Vector)) * p.scale
	if sine == 0 {
		return middle.Add(r2.Point{X: distance})
	}
	return middle.Add(towards.Mul(distance / sine))
}

// seen holds all that is in the view box.
func (p projection) seen() s2.Cap {
	return s2.CapFromCenterAngle(p.centre, s1.Angle(min(middle.Norm()/p.scale, math.Pi)))
}

// line projects points, and adds more where the way between two is bent.
func (p projection) line(points []s2.Point) []r2.Point {
	line := append(make([]r2.Point, 0, len(points)+1), p.project(points[0]))
	for i, point := range points[1:] {
		line = p.extend(line, points[i], point, 16)
	}
	return line
}

func (p projection) extend(line []r2.Point, from, to s2.Point, depth int) []r2.Point {
	end := p.project(to)
	if depth == 0 || end.Sub(line[len(line)-1]).Norm() < 12 {
		return append(line, end)
	}
	half := s2.Interpolate(0.5, from, to)
	return p.extend(p.extend(line, from, half, depth-1), half, to, depth-1)
}

// polygons returns what an even-odd fill needs to show a ring.
func (p projection) polygons(r ring) [][]r2.Point {
	line := p.line(r.points)
	line = p.extend(line, r.points[len(r.points)-1], r.points[0], 16)
	if !r.bound.ContainsPoint(s2.Point{Vector: p.centre.Mul(-1)}) {
		return [][]r2.Point{line}
	}
	var area float64
	for i, point := range line[1:] {
		area += line[i].Cross(point)
	}
	if area > 0 == r.clockwise() {
		return [][]r2.Point{line}
	}
	// The ring holds the torn point, so it is inside out and reaches the rim.
	return [][]r2.Point{line, p.rim()}
}

func (p projection) rim() []r2.Point {
	rim := make([]r2.Point, 180)
	for i := range rim {
		y, x := math.Sincos(2 * math.Pi * float64(i) / float64(len(rim)))
		rim[i] = middle.Add(r2.Point{X: x, Y: y}.Mul(math.Pi * p.scale))
	}
	return rim
}
