// Package atlas draws maps as inline SVG, from embedded data.
package atlas

import (
	"html/template"

	"github.com/kith-trust/kith/internal/place/position"
)

// Map is what to draw. The picture fits all of it.
type Map struct {
	// Title is for screen readers.
	Title string
	Areas []Area
	Zones []position.Zone
	Trail []position.Fix
}

// Area is where someone may be.
type Area struct {
	Label, Link string
	View        position.View
}

// Draw returns the map.
func Draw(m Map) template.HTML {
	return template.HTML(`<svg class="map" role="img" aria-label="` + template.HTMLEscapeString(m.Title) + `"></svg>`) //nolint:gosec // escaped
}
