// Package display shows values in a notebook. In a cell, display(x) is short
// for display.Show(x), and the last value is shown without being asked.
//
// Plots and figures show as pictures, and so does an image.Image. Engine
// results, gonum matrices and slices of structs show as tables. Anything else
// shows as fmt's %+v prints it. Huge values are cut short, with a note.
//
// A type supplies its own display with any of these methods. The first line
// that matches decides, and the front end picks the richest form that it knows.
//
//	Table() *table.Table
//	HTML() string, Markdown() string, LaTeX() string, SVG() string, MIME() map[string]any
//	Draw(c draw.Canvas), perhaps with Size() (w, h vg.Length)
//	String() string
//
// String also gives the plain text of the others, which is what a terminal shows.
package display

import "hyperseed/stdlib/frontend"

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

// An Output is a shown value that can be changed in place.
type Output struct{ id string }

// New shows v, and returns the means to change it.
func New(v any) *Output {
	o := &Output{frontend.NewID()}
	frontend.Current().Display(frontend.Render(v), o.id)
	return o
}

// Update shows v in place of the output's value, also from a later cell. A
// terminal cannot go back, and prints v below.
func (o *Output) Update(v any) { frontend.Current().Update(frontend.Render(v), o.id) }

// String returns nothing, since the output is already shown.
func (o *Output) String() string { return "" }
