package typeset

import (
	"strings"
	"unicode"

	xfont "golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"
	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"hyperseed/engine/support/projector"
)

// A TextKeeper is a canvas that leaves the drawing of text to a viewer, which may have more fonts than we do.
type TextKeeper interface{ KeepsText() }

func keepsText(c vg.Canvas) bool {
	switch c := c.(type) {
	case *draw.Canvas:
		return keepsText(c.Canvas)
	case draw.Canvas:
		return keepsText(c.Canvas)
	case *projector.Canvas:
		return keepsText(c.Canvas)
	}
	_, ok := c.(TextKeeper)
	return ok
}

// text typesets plain text. A character that the font lacks is drawn as an outline from
// another font. Outlines look the same in every format, and need no embedded font.
func (h Handler) text(s string, f font.Font) (b box) {
	face := h.Fonts.Lookup(f, f.Size)
	var buffer sfnt.Buffer
	// source returns nil for a character that cannot be drawn.
	source := func(r rune) *sfnt.Font {
		if needsShaping(r) {
			return nil
		}
		if index, err := face.Face.GlyphIndex(&buffer, r); err == nil && index != 0 {
			return face.Face
		}
		return fallback(r)
	}
	for runes := []rune(printable(s)); len(runes) > 0; {
		from, n := source(runes[0]), 1
		for n < len(runes) && (source(runes[n]) == from || from == nil && runes[n] == ' ') {
			n++
		}
		switch run := string(runes[:n]); from {
		case face.Face:
			b.append(box{width: face.Width(run), parts: []part{{draw: func(c vg.Canvas, at vg.Point) { c.FillString(face, at, run) }}}})
		case nil:
			b.append(blanks(face, run))
		default:
			for _, r := range run {
				glyph, _ := outline(from, r, f.Size) // fallback has already found that this succeeds
				b.append(glyph)
			}
		}
		runes = runes[n:]
	}
	b.height, b.depth = 0.74*f.Size, 0.2*f.Size
	return b
}

// needsShaping reports whether r belongs to a script that joins its letters, reorders them or
// runs from right to left. Drawing such letters one by one would give text that looks plausible but is wrong.
func needsShaping(r rune) bool {
	return r >= 0x590 && unicode.In(r, unicode.Hebrew, unicode.Arabic, unicode.Syriac, unicode.Thaana, unicode.Nko,
		unicode.Devanagari, unicode.Bengali, unicode.Gurmukhi, unicode.Gujarati, unicode.Oriya, unicode.Tamil, unicode.Telugu,
		unicode.Kannada, unicode.Malayalam, unicode.Sinhala, unicode.Tibetan, unicode.Myanmar, unicode.Khmer, unicode.Mongolian)
}

// blanks shows a square for each character that cannot be drawn.
func blanks(face font.Face, run string) box {
	squares := strings.Map(func(r rune) rune {
		if r == ' ' {
			return r
		}
		return '□'
	}, run)
	return box{width: face.Width(squares), missing: strings.TrimSpace(run), parts: []part{{draw: func(c vg.Canvas, at vg.Point) {
		if keepsText(c) {
			c.FillString(face, at, run)
		} else {
			c.FillString(face, at, squares)
		}
	}}}}
}

// outline returns one glyph as a shape, or false if the font has none for it.
func outline(from *sfnt.Font, r rune, size vg.Length) (box, bool) {
	const em = 1024
	index, err := from.GlyphIndex(nil, r)
	if err != nil || index == 0 {
		return box{}, false
	}
	segments, err := from.LoadGlyph(nil, index, fixed.I(em), nil)
	if err != nil || len(segments) == 0 && !unicode.IsSpace(r) { // a bitmap or a colour emoji
		return box{}, false
	}
	advance, err := from.GlyphAdvance(nil, index, fixed.I(em), xfont.HintingNone)
	scale := size / vg.Length(fixed.I(em))
	var path vg.Path
	for _, segment := range segments {
		point := func(i int) vg.Point {
			return vg.Point{X: vg.Length(segment.Args[i].X), Y: -vg.Length(segment.Args[i].Y)}.Scale(scale)
		}
		switch segment.Op {
		case sfnt.SegmentOpMoveTo:
			path.Move(point(0))
		case sfnt.SegmentOpLineTo:
			path.Line(point(0))
		case sfnt.SegmentOpQuadTo:
			path.QuadTo(point(0), point(1))
		case sfnt.SegmentOpCubeTo:
			path.CubeTo(point(0), point(1), point(2))
		}
	}
	return box{width: vg.Length(advance) * scale, parts: []part{shape(path)}}, err == nil
}
