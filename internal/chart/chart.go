// Package chart draws line plots as SVG.
//
// It uses the viewer's own font. A plotting library would embed megabytes of fonts in the binary for two kinds of figure.
package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"unicode/utf8"
)

// Chart is some series on one pair of axes, with a legend beside them.
type Chart struct {
	Title  string
	X, Y   Axis
	Series []Series
}

// Axis covers all the points that it can show.
type Axis struct {
	Label string
	Log   bool
}

// Series is a curve. A point that is not finite, or not positive on a logarithmic axis, leaves a gap.
type Series struct {
	Name  string // in the legend, unless empty
	X, Y  []float64
	Style Style
}

// Style is the way a series is drawn.
type Style int

// The styles.
const (
	LineAndMarkers Style = iota
	Line
	Markers
	Dashed
)

// The layout, in pixels.
const (
	left, top      = 84, 44
	width, height  = 520, 360
	bottom         = 56
	legendRow      = 20
	characterWidth = 7.5 // a generous mean
)

// colours are Okabe and Ito's, which colour-blind readers can tell apart.
var colours = []string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000"}

// markers are paths about the current point: a circle, a square, a triangle, a diamond and an inverted triangle.
var markers = []string{
	"m-3 0a3 3 0 1 0 6 0a3 3 0 1 0-6 0z",
	"m-2.7-2.7h5.4v5.4h-5.4z",
	"m0-4l3.6 6.4h-7.2z",
	"m0-4l4 4-4 4-4-4z",
	"m0 4l3.6-6.4h-7.2z",
}

type canvas struct{ bytes.Buffer }

func (c *canvas) printf(format string, args ...any) { fmt.Fprintf(&c.Buffer, format, args...) }

func (c *canvas) text(x, y float64, attributes, text string) {
	c.printf(`<text x="%.1f" y="%.1f" %s>`, x, y, attributes)
	_ = xml.EscapeText(c, []byte(text)) // a buffer cannot fail
	c.printf("</text>\n")
}

// WriteSVG draws the chart.
func (ch *Chart) WriteSVG(w io.Writer) error {
	var xs, ys []float64
	named, longest := 0, 0
	for _, s := range ch.Series {
		for i := range s.X {
			if ch.shows(s, i) {
				xs, ys = append(xs, s.X[i]), append(ys, s.Y[i])
			}
		}
		if s.Name != "" {
			named = named + 1
			longest = max(longest, utf8.RuneCountInString(s.Name))
		}
	}
	x := newScale(xs, ch.X.Log, left, left+width)
	y := newScale(ys, ch.Y.Log, top+height, top)
	right := 30
	if named > 0 {
		right = 64 + int(characterWidth*float64(longest))
	}

	var c canvas
	c.printf(`<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d" font-family="sans-serif" font-size="13">`+"\n",
		left+width+right, top+max(height+bottom, legendRow*(named+1)))
	c.printf("<rect width=\"100%%\" height=\"100%%\" fill=\"white\"/>\n")
	ch.drawAxes(&c, x, y)
	row := 0.5
	for i, s := range ch.Series {
		var points [][2]float64
		for k := range s.X {
			if ch.shows(s, k) {
				points = append(points, [2]float64{x.pixel(s.X[k]), y.pixel(s.Y[k])})
				continue
			}
			c.curve(i, s.Style, points, points)
			points = nil
		}
		c.curve(i, s.Style, points, points)
		if s.Name != "" {
			at := top + legendRow*row
			c.curve(i, s.Style, [][2]float64{{left + width + 16, at}, {left + width + 44, at}}, [][2]float64{{left + width + 30, at}})
			c.text(left+width+52, at+4.5, `text-anchor="start"`, s.Name)
			row++
		}
	}
	c.printf("</svg>\n")
	_, err := c.WriteTo(w)
	return err
}

func (ch *Chart) shows(s Series, i int) bool {
	return drawable(s.X[i], ch.X.Log) && drawable(s.Y[i], ch.Y.Log)
}

func (ch *Chart) drawAxes(c *canvas, x, y scale) {
	const middle = `text-anchor="middle"`
	for _, t := range x.ticks {
		c.printf("<path d=\"M%.1f %dv%d\" stroke=\"%s\"/>\n", x.pixel(t), top, height, gridColour(t))
		c.text(x.pixel(t), top+height+18, middle, label(t))
	}
	for _, t := range y.ticks {
		c.printf("<path d=\"M%d %.1fh%d\" stroke=\"%s\"/>\n", left, y.pixel(t), width, gridColour(t))
		c.text(left-8, y.pixel(t)+4.5, `text-anchor="end"`, label(t))
	}
	c.printf("<rect x=\"%d\" y=\"%d\" width=\"%d\" height=\"%d\" fill=\"none\" stroke=\"#444\"/>\n", left, top, width, height)
	c.text(left+width/2, top-16, middle+` font-size="15"`, ch.Title)
	c.text(left+width/2, top+height+42, middle, ch.X.Label)
	c.text(-(top + height/2), 20, middle+` transform="rotate(-90)"`, ch.Y.Label)
}

func gridColour(tick float64) string {
	if tick == 0 {
		return "#999"
	}
	return "#e4e4e4"
}

// curve draws a line and some markers in the look of the series with the given index.
func (c *canvas) curve(index int, style Style, line, marked [][2]float64) {
	colour := colours[index%len(colours)]
	if style != Markers && len(line) > 1 {
		dashes := "none"
		if style == Dashed {
			dashes = "6 4"
		}
		c.printf(`<polyline fill="none" stroke="%s" stroke-width="1.6" stroke-linejoin="round" stroke-dasharray="%s" points="`, colour, dashes)
		for _, p := range line {
			c.printf("%.1f,%.1f ", p[0], p[1])
		}
		c.printf("\"/>\n")
	}
	if (style == Markers || style == LineAndMarkers) && len(marked) > 0 {
		c.printf(`<path fill="%s" d="`, colour)
		for _, p := range marked {
			c.printf("M%.1f %.1f%s", p[0], p[1], markers[index%len(markers)])
		}
		c.printf("\"/>\n")
	}
}
