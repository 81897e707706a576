// Package display shows values in a notebook. In a cell, display(x) is short
// for display.Show(x), and the last value of the cell is shown automatically.
//
// Plots, figures and values of type image.Image are shown as pictures. The engine's
// results, gonum matrices and slices of structs are shown as tables. Any other value
// is shown as fmt's %+v prints it. Huge values are cut short, with a note.
//
// A type can define its own display with any of the methods below. The first line
// that the type matches is used. If that gives several forms, the front end shows
// the richest form that it supports.
//
//	Table() *table.Table
//	HTML() string, Markdown() string, LaTeX() string, SVG() string, MIME() map[string]any
//	Draw(c draw.Canvas), perhaps with Size() (w, h vg.Length)
//	String() string
//
// With any of these methods, String also gives the plain text that a terminal shows.
package display

import (
	"hyperseed/stdlib/frontend"
	"hyperseed/stdlib/internal/displaymode"
)

// Show shows each value, as if it were the last value of a cell.
func Show(values ...any) {
	for _, v := range values {
		frontend.Current().Display(frontend.Render(v), "")
	}
}

// Clear removes all that the running cell has shown or printed so far.
func Clear() { frontend.Current().Clear(false) }

// Replace is Clear followed by Show, without the flicker between them.
func Replace(values ...any) {
	var bundles []any
	for _, v := range values {
		bundles = append(bundles, frontend.Render(v))
	}
	frontend.Current().Clear(len(values) > 0)
	Show(bundles...)
}

// ForProjector says whether the figures that are shown from now on are meant for a projector. Such figures
// are shown 40% larger, with stronger lines, and their default size is 6.4 by 3.5. Figures that you save do not change.
func ForProjector(on bool) { displaymode.Projector.Store(on) }

// An Output is a shown value that can be changed in place.
type Output struct{ id string }

// New shows v, and returns an Output through which the shown value can be changed.
func New(v any) *Output {
	o := &Output{frontend.NewID()}
	frontend.Current().Display(frontend.Render(v), o.id)
	return o
}

// Update shows v in place of the output's value. It may be called from a later cell.
// A terminal cannot change earlier output, so there v is printed as a new output.
func (o *Output) Update(v any) { frontend.Current().Update(frontend.Render(v), o.id) }

// String returns an empty string, because the output is already shown.
func (o *Output) String() string { return "" }
