package atlas

import (
	"cmp"

	"github.com/golang/geo/s2"

	"github.com/kith-trust/kith/internal/place/position"
)

// overseas is how many metres from a country's towns its land still counts. Beyond
// that lie territories, such as Réunion, that have codes of their own.
const overseas = 500_000

// partOf is for outlines whose towns the gazetteer puts in another country.
var partOf = map[string]string{"HK": "CN", "MO": "CN"}

// shape returns the outline of all that a view leaves open.
func shape(v position.View, land func() []ring) (rings []ring) {
	if v.Point == nil {
		return nil
	}
	if len(v.Corners) > 0 {
		return []ring{cell(v.Corners)}
	}
	centre := onGlobe(*v.Point)
	if v.WholeCountry && v.CountryCode != "" {
		near := s2.CapFromCenterAngle(centre, angle(v.Radius+overseas))
		for _, r := range land() {
			if cmp.Or(partOf[r.country], r.country) == v.CountryCode && near.Intersects(r.bound) {
				rings = append(rings, r)
			}
		}
	}
	if rings != nil {
		return rings
	}
	// A ring's inside is its smaller side, so no circle is more than half the globe.
	radius := angle(min(v.Radius, 1.5*earthRadius))
	return []ring{newRing(s2.RegularLoop(centre, radius, 72).Vertices(), "")}
}

func cell(corners []position.Point) ring {
	var points []s2.Point
	for _, corner := range corners {
		points = append(points, onGlobe(corner))
	}
	return newRing(points, "")
}

func zoneShape(z position.Zone) (rings []ring) {
	for _, corners := range z.Cells() {
		rings = append(rings, cell(corners))
	}
	return rings
}

func (m Map) trail() (points []s2.Point) {
	for _, fix := range m.Trail {
		points = append(points, onGlobe(fix.Point))
	}
	return points
}

func (m Map) projection() projection {
	var rings []ring
	for _, a := range m.Areas {
		rings = append(rings, shape(a.View, coarseLand)...)
	}
	for _, z := range m.Zones {
		rings = append(rings, zoneShape(z)...)
	}
	points := m.trail()
	for _, r := range rings {
		points = append(points, r.points...)
	}
	return fit(points, m.Across)
}
