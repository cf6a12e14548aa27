package chart

import (
	"image/color"
	"math"
	"strconv"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
)

func whisker(c draw.Canvas, colour color.Color, low, high vg.Point) {
	line := draw.LineStyle{Color: colour, Width: 1}
	c.StrokeLine2(line, low.X, low.Y, high.X, high.Y)
	for _, end := range []vg.Point{low, high} {
		c.StrokeLine2(line, end.X-3, end.Y, end.X+3, end.Y)
	}
}

// Stacks draws a bar at each tick. atLeast[tick][band] counts those in that band or a
// darker one, so the first is the whole bar, and its spread is drawn as a whisker.
func Stacks(a Axes, atLeast [][]Range) Panel {
	p := newPanel(a)
	p.addGrid(a.Whole)
	for _, bar := range atLeast {
		p.Y.Max = max(p.Y.Max, bar[0].High)
	}
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for i, bar := range atLeast {
			x := float64(i)
			for band, count := range bar {
				fillBox(c, bands[band], at(x-0.38, 0), at(x+0.38, count.Median))
			}
			whisker(c, ink, at(x, bar[0].Low), at(x, bar[0].High))
		}
	}))
	return p
}

// Points draws each series' median at each tick, with its spread. Joined series have a line.
func Points(a Axes, joined bool, series ...[]Range) Panel {
	p := newPanel(a)
	p.addGrid(a.Whole)
	measured := false
	for _, ranges := range series {
		for _, r := range ranges {
			if !math.IsNaN(r.Median) {
				p.Y.Min, p.Y.Max, measured = min(p.Y.Min, r.Low), max(p.Y.Max, r.High), true
			}
		}
	}
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		if style := lettering(11); !measured {
			style.XAlign = draw.XCenter
			c.FillText(style, c.Center(), "Nothing to measure")
		}
		for s, ranges := range series {
			shift, glyph := (float64(s)-float64(len(series)-1)/2)*0.14, seriesGlyph(s)
			var line []vg.Point
			for i, r := range ranges {
				if x := float64(i) + shift; !math.IsNaN(r.Median) {
					whisker(c, glyph.Color, at(x, r.Low), at(x, r.High))
					c.DrawGlyphNoClip(glyph, at(x, r.Median))
					line = append(line, at(x, r.Median))
				}
			}
			if joined && len(line) > 1 {
				c.StrokeLines(draw.LineStyle{Color: glyph.Color, Width: 1.2}, line)
			}
		}
	}))
	return p
}

// OwnScale lets a panel keep its upright axis to itself.
func (p Panel) OwnScale() Panel {
	p.ownScale = true
	return p
}

// heatBands are where the bands of [Heat] begin, in per cent.
var heatBands = []float64{0, 1, 5, 20, 50, 80}

// Heat draws percentages[row][tick], each with its number.
func Heat(a Axes, rows []string, percentages [][]float64) Panel {
	p := newPanel(a)
	p.Y.Tick.Marker, p.Y.Min, p.Y.Max = nominal(rows), -0.5, float64(len(rows))-0.5
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		for y, row := range percentages {
			for x, share := range row {
				band, style := 0, lettering(9)
				for band+1 < len(heatBands) && math.Round(share) >= heatBands[band+1] {
					band++
				}
				if style.XAlign, style.YAlign = draw.XCenter, draw.YCenter; band >= 3 {
					style.Color = color.White
				}
				label := strconv.FormatFloat(math.Round(share), 'f', 0, 64)
				if label == "0" && share > 0 {
					label = "<1"
				}
				// Room to spare, for a viewer whose font is wider.
				if room := (at(1, 0).X - at(0, 0).X) * 0.75; style.Width(label) > room {
					style.Font.Size *= room / style.Width(label)
				}
				fillBox(c, bands[band], at(float64(x)-0.48, float64(y)-0.47), at(float64(x)+0.48, float64(y)+0.47))
				c.FillText(style, at(float64(x), float64(y)), label)
			}
		}
	}))
	return p
}

// Node is a person in a picture of a network, within 1 of its middle.
type Node struct {
	X, Y float64
	// Parent is the node that it hangs from. The first node is the owner, and its own parent.
	Parent int
	// Band is -1 for someone who gets nothing.
	Band int
}

// Network draws nodes, and rings with their labels from the inside out.
func Network(title string, nodes []Node, rings []string) Panel {
	p := newPanel(Axes{Title: title})
	p.HideAxes()
	p.square, p.X.Min, p.X.Max, p.Y.Min, p.Y.Max = true, -1.02, 1.02, -1.02, 1.02
	p.Add(painter(func(c draw.Canvas, at func(x, y float64) vg.Point) {
		scale := c.Size().X / 370
		radius := scale * vg.Length(max(2, min(6, 50/math.Sqrt(float64(len(nodes))))))
		var links [][]vg.Point
		for _, n := range nodes[1:] {
			links = append(links, []vg.Point{at(n.X, n.Y), at(nodes[n.Parent].X, nodes[n.Parent].Y)})
		}
		c.StrokeLines(draw.LineStyle{Color: rule, Width: 0.4}, links...)
		for _, n := range nodes[1:] {
			glyph := draw.GlyphStyle{Color: color.Gray{Y: 0x88}, Radius: radius * 0.8, Shape: draw.RingGlyph{}}
			if n.Band >= 0 {
				glyph = draw.GlyphStyle{Color: bands[n.Band], Radius: radius, Shape: draw.CircleGlyph{}}
			}
			c.DrawGlyphNoClip(glyph, at(n.X, n.Y))
		}
		c.DrawGlyphNoClip(draw.GlyphStyle{Color: ink, Radius: 6, Shape: draw.PyramidGlyph{}}, at(0, 0))
		style := lettering(max(6, 8*scale))
		style.XAlign, style.YAlign = draw.XCenter, draw.YCenter
		for i, label := range rings {
			c.FillText(style, at(0, RingRadius(i+1, len(rings))), label)
		}
	}))
	return p
}

// RingRadius is how far out a ring is. The labels stand straight above the middle, where no node should be.
func RingRadius(ring, rings int) float64 { return float64(ring) / (float64(rings) + 0.4) }
