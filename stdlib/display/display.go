// Package display shows values in a notebook.
package display

import "hyperseed/stdlib/frontend"

// Show shows each value, as if it were the last value of a cell.
func Show(values ...any) {
	for _, v := range values {
		frontend.Current().Display(frontend.Render(v), "")
	}
}
