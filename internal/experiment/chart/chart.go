// Package chart draws the experiments' figures as SVG, in colours that stay apart
// with any common kind of colour blindness, and in grey.
package chart

import (
	"bytes"
	"html"
	"image/color"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgsvg"
)

// In points.
const (
	width       = 780
	margin      = 12
	titleHeight = 44
	keyHeight   = 26
)

var (
	ink  = color.Gray{Y: 0x22}
	rule = color.Gray{Y: 0xdd}

	// Bands run from light to dark. They are steps of van der Walt and Smith's viridis.
	bands = colours(0xfde725, 0x7ad151, 0x22a884, 0x2a788e, 0x414487, 0x440154)
	// Series have Okabe and Ito's colours, and each a shape of its own.
	seriesColours = colours(0x0072b2, 0xd55e00, 0x009e73, 0xcc79a7)
	seriesShapes  = []draw.GlyphDrawer{draw.CircleGlyph{}, draw.BoxGlyph{}, draw.PyramidGlyph{}, draw.RingGlyph{}}
)

func colours(codes ...uint32) (all []color.Color) {
	for _, c := range codes {
		all = append(all, color.RGBA{R: uint8(c >> 16), G: uint8(c >> 8), B: uint8(c), A: 0xff})
	}
	return all
}

// Figure is panels side by side, with one legend.
type Figure struct {
	Title, Note string
	Legend      Legend
	Panels      []Panel
}

// Panel is one plot.
type Panel struct {
	*plot.Plot
	// ownScale keeps it from sharing the upright axis with its neighbours.
	ownScale, square bool
}

// Legend says what colours and shapes mean.
type Legend struct {
	title string
	keys  []key
}

type key struct {
	label string
	glyph draw.GlyphStyle
}

// Range is a median, with the 10th and the 90th percentile. They are NaN where nothing was measured.
type Range struct{ Median, Low, High float64 }

// Axes names a panel and its axes. Ticks label the places along the lower one.
type Axes struct {
	Title, X, Y string
	Ticks       []string
	// Whole marks the upright axis at whole numbers only.
	Whole bool
}

func lettering(size vg.Length) text.Style {
	return text.Style{Color: ink, Font: font.Font{Typeface: "Liberation", Variant: "Sans", Size: size}, Handler: plot.DefaultTextHandler}
}

func newPanel(a Axes) Panel {
	p := plot.New()
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = a.Title, a.X, a.Y
	p.Title.TextStyle.Font, p.Title.Padding = lettering(12).Font, 8
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		axis.Label.TextStyle.Font, axis.Tick.Label.Font, axis.Label.Padding = lettering(11).Font, lettering(10).Font, 4
	}
	p.X.Tick.Marker, p.X.Min, p.X.Max = nominal(a.Ticks), -0.5, float64(len(a.Ticks))-0.5
	return Panel{Plot: p}
}

func nominal(labels []string) (ticks plot.ConstantTicks) {
	for i, label := range labels {
		ticks = append(ticks, plot.Tick{Value: float64(i), Label: label})
	}
	return ticks
}

func (p Panel) addGrid(whole bool) {
	grid := plotter.NewGrid()
	grid.Vertical.Color, grid.Horizontal.Color = nil, rule
	p.Add(grid)
	p.Y.Min, p.Y.Max, p.Y.Tick.Marker = 0, 0, roundTicks{whole}
}

// painter is a plotter that draws by a function, in the units of the data.
type painter func(c draw.Canvas, at func(x, y float64) vg.Point)

func (paint painter) Plot(c draw.Canvas, p *plot.Plot) {
	toX, toY := p.Transforms(&c)
	paint(c, func(x, y float64) vg.Point { return vg.Point{X: toX(x), Y: toY(y)} })
}

func fillBox(c draw.Canvas, fill color.Color, a, b vg.Point) {
	c.FillPolygon(fill, []vg.Point{a, {X: b.X, Y: a.Y}, b, {X: a.X, Y: b.Y}})
}

// SVG returns the figure as a file, which can also stand inside a page.
func (f Figure) SVG() []byte {
	panelHeight := vg.Length(270)
	if f.Panels[0].square {
		panelHeight = vg.Length((width-margin)/len(f.Panels)) + 10
	}
	height := titleHeight + panelHeight + keyHeight + 2*margin
	svg := vgsvg.New(width, height)
	c := draw.New(svg)
	fillBox(c, color.White, c.Min, c.Max)
	c.FillText(lettering(15), vg.Point{X: margin, Y: height - margin - 12}, f.Title)
	c.FillText(lettering(10), vg.Point{X: margin, Y: height - margin - 28}, f.Note)
	f.Legend.draw(c)
	f.shareScale()
	area := draw.Crop(c, margin, -margin, margin+keyHeight, -margin-titleHeight)
	for i, panel := range f.Panels {
		panel.Draw(draw.Tiles{Rows: 1, Cols: len(f.Panels), PadX: 18}.At(area, i, 0))
	}
	var out bytes.Buffer
	_, _ = svg.WriteTo(&out) // a buffer takes everything
	_, tag, _ := bytes.Cut(out.Bytes(), []byte("<svg"))
	attributes, content, _ := bytes.Cut(tag, []byte(">"))
	// Arial and Helvetica have the same widths as the font that the text was laid out in.
	content = bytes.ReplaceAll(content, []byte("font-family:Liberation Sans"), []byte("font-family:Liberation Sans,Arial,Helvetica,sans-serif"))
	return bytes.Join([][]byte{[]byte(`<svg role="img"`), attributes, []byte("><title>" + html.EscapeString(f.Title+". "+f.Note) + "</title>"), content}, nil)
}

func (f Figure) shareScale() {
	low, high := 0.0, 0.0
	for _, p := range f.Panels {
		low, high = min(low, p.Y.Min), max(high, p.Y.Max)
	}
	for _, p := range f.Panels {
		if ticks, counted := p.Y.Tick.Marker.(roundTicks); counted {
			if !p.ownScale {
				p.Y.Min, p.Y.Max = low, high
			}
			p.Y.Min, p.Y.Max = ticks.roundOut(p.Y.Min, p.Y.Max)
		}
	}
}

func (l Legend) draw(c draw.Canvas) {
	style, at := lettering(10), vg.Point{X: margin, Y: margin + 6}
	style.YAlign = draw.YCenter
	const wider = 1.17 // for a viewer who has none of the three fonts
	c.FillText(style, at, l.title)
	at.X += wider*style.Width(l.title) + 14
	for _, k := range l.keys {
		c.DrawGlyph(k.glyph, at)
		c.FillText(style, vg.Point{X: at.X + 9, Y: at.Y}, k.label)
		at.X += wider*style.Width(k.label) + 24
	}
}

// Bands is the legend of six bands, from the lightest.
func Bands(title string, labels []string) Legend {
	l := Legend{title: title}
	for i, label := range labels {
		l.keys = append(l.keys, key{label, draw.GlyphStyle{Color: bands[i], Radius: 6, Shape: draw.BoxGlyph{}}})
	}
	return l
}

// Series is the legend of up to four series of [Points].
func Series(title string, labels ...string) Legend {
	l := Legend{title: title}
	for i, label := range labels {
		l.keys = append(l.keys, key{label, seriesGlyph(i)})
	}
	return l
}

func seriesGlyph(i int) draw.GlyphStyle {
	return draw.GlyphStyle{Color: seriesColours[i], Radius: 4, Shape: seriesShapes[i]}
}
