// Package outline is the format in which countries' outlines are embedded: a gzipped gob of a [Set].
package outline

// Set is the world at one scale. Neighbours share the arcs of their border.
type Set struct {
	// Scale and Translate turn steps into degrees of longitude and latitude.
	Scale, Translate [2]float64
	// Arcs hold x and y in turn, each as its difference from the one before.
	Arcs      [][]int32
	Countries []Country
}

// Country has an ISO 3166 code, unless it is a territory without one.
type Country struct {
	Code string
	// Rings are shores, borders and holes, as indexes of arcs. ^i is arc i backwards.
	Rings [][]int
}
