package theme

import (
	"hash/fnv"
	"image/color"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/support/note"
)

// A Style distinguishes one series from the others by colour and by shape, so that
// a figure can also be read in greyscale.
type Style struct {
	Color  color.NRGBA
	Shape  Shape
	Hollow bool // whether the marker is only an outline
	Dash   Dash
}

// A Dash is the pattern of a line.
type Dash int

// The patterns.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDot
)

// algorithmStyles is keyed by lower-case name. A variant whose name ends in "-printed"
// has the style of its original, with a dashed line and a hollow marker.
var algorithmStyles = map[string]Style{
	"hdd":      {Color: Vermilion, Shape: Circle},
	"hsd":      {Color: Orange, Shape: Square},
	"h-ris":    {Color: Green, Shape: TriangleUp},
	"h-ci1":    {Color: Sky, Shape: Diamond},
	"h-ci2":    {Color: Blue, Shape: TriangleDown},
	"greedy":   {Color: Black, Shape: Star},
	"h-degree": {Color: Pink, Shape: Plus},
	"degree":   {Color: Grey, Shape: Cross},
	"overlap":  {Color: Indigo, Shape: Pentagon},
	"random":   {Color: Olive, Shape: TriangleLeft},

	"hedv":         {Color: Teal, Shape: Circle},
	"mhpd":         {Color: Teal, Shape: Diamond, Dash: Dotted},
	"hace":         {Color: Purple, Shape: TriangleUp},
	"hcli":         {Color: Purple, Shape: TriangleDown, Dash: Dotted},
	"mie":          {Color: Wine, Shape: Square},
	"hyper-imrank": {Color: Forest, Shape: Cross},
	"hci-tm1":      {Color: Wine, Shape: Plus, Dash: DashDot},
	"hci-tm2":      {Color: Indigo, Shape: Plus, Dash: DashDot},
	"hypercore":    {Color: Forest, Shape: Pentagon, Dash: Dotted},
	"pagerank":     {Color: Olive, Shape: Star, Dash: DashDot},

	"acquaintance":      {Color: Blue, Shape: Square, Dash: Dashed},
	"adaptive-h-degree": {Color: Pink, Shape: Diamond, Dash: DashDot},
	"size":              {Color: Blue, Shape: Circle, Dash: DashDot},
}

// userStyles are for users' own algorithms.
var userStyles = []Style{
	{Wine, Diamond, true, Dashed}, {Teal, TriangleUp, true, Dashed}, {Purple, Square, true, Dashed}, {Forest, Circle, true, Dashed},
	{Indigo, TriangleDown, true, Dashed}, {Olive, Pentagon, true, Dashed}, {Wine, TriangleLeft, false, Solid}, {Teal, Pentagon, false, Solid},
}

// plainStyles are for series that are not algorithms.
var plainStyles = []Style{
	{Blue, Circle, false, Solid}, {Vermilion, Square, false, Solid}, {Green, TriangleUp, false, Solid}, {Pink, Diamond, false, Solid},
	{Orange, TriangleDown, false, Solid}, {Sky, Plus, false, Solid}, {Black, Cross, false, Solid}, {Grey, Star, false, Solid},
}

// BuiltInStyle returns the style of the built-in algorithm with this name, if there is one.
func BuiltInStyle(name string) (Style, bool) {
	name = strings.TrimSuffix(name, note.Label("", true)) // an algorithm keeps its style on the aggregate of timed data
	key, printed := strings.CutSuffix(strings.ToLower(name), "-printed")
	s, ok := algorithmStyles[key]
	if printed {
		s.Hollow, s.Dash = true, Dashed
	}
	return s, ok
}

// StylesOfAlgorithms gives each algorithm its style. The style of a user's algorithm comes from a
// hash of its name, so it is the same in every figure, unless another series has that colour.
func StylesOfAlgorithms(names []string) []Style {
	styles := make([]Style, len(names))
	var taken []Style
	var others []int
	// The built-in algorithms come first, since their styles are fixed.
	for i, name := range names {
		if s, ok := BuiltInStyle(name); ok && !slices.Contains(taken, s) {
			styles[i], taken = s, append(taken, s)
		} else {
			others = append(others, i)
		}
	}
	for _, i := range others {
		styles[i] = userStyle(names[i], taken)
		taken = append(taken, styles[i])
	}
	return styles
}

// userStyle returns a style whose colour is not taken. If all the colours are
// taken, it returns a style that differs in another way.
func userStyle(name string, taken []Style) Style {
	hash := fnv.New32a()
	_, _ = hash.Write([]byte(name)) // a hash does not fail
	first := int(hash.Sum32()>>8) % len(userStyles)
	choices := slices.Concat(userStyles[first:], userStyles[:first])
	for _, s := range plainStyles {
		choices = append(choices, Style{s.Color, s.Shape, true, DashDot})
	}
	for _, s := range choices {
		if !slices.ContainsFunc(taken, func(other Style) bool { return alike(other.Color, s.Color) }) {
			return s
		}
	}
	for _, s := range choices {
		if !slices.Contains(taken, s) {
			return s
		}
	}
	return choices[0]
}

// alike reports whether thin lines in the two colours are hard to tell apart.
func alike(a, b color.NRGBA) bool {
	isPair := func(x, y color.NRGBA) bool { return a == x && b == y }
	return a == b || isPair(Wine, Purple) || isPair(Purple, Wine)
}

// StylesOfSeries gives each series a style. If any series is named after a built-in
// algorithm, all the series are styled as algorithms.
func StylesOfSeries(names []string) []Style {
	styles := make([]Style, len(names))
	for i, name := range names {
		if _, ok := BuiltInStyle(name); ok {
			return StylesOfAlgorithms(names)
		}
		styles[i] = plainStyles[i%len(plainStyles)]
		// When the colours run out they are used again, with another dash and another marker.
		round := i / len(plainStyles)
		styles[i].Hollow = round%2 == 1
		styles[i].Dash = Dash(round % 4)
		styles[i].Shape = plainStyles[(i+round/2)%len(plainStyles)].Shape
	}
	return styles
}

func (s Style) Line() draw.LineStyle {
	line := Stroke(s.Color, 1.1)
	line.Dashes = [][]vg.Length{Solid: nil, Dashed: {4, 2}, Dotted: {1.1, 1.8}, DashDot: {5, 1.8, 1.1, 1.8}}[s.Dash]
	return line
}

func (s Style) Mark(c draw.Canvas, at vg.Point, radius vg.Length) {
	if s.Shape == NoShape {
		return
	}
	outline := s.Shape.Path(at, radius)
	if !s.Hollow {
		Fill(c, s.Color, outline)
		return
	}
	Fill(c, White, outline)
	Trace(c, Stroke(s.Color, hollowLine), outline)
}

// Reach returns how far a marker of the given radius extends from its centre.
func (s Style) Reach(radius vg.Length) vg.Length {
	reach := radius * vg.Length(max(s.Shape.outer, 1))
	if s.Hollow {
		reach += hollowLine / 2
	}
	return reach
}

// hollowLine is the width of a hollow marker's outline.
const hollowLine vg.Length = 0.9
