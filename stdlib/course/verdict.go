package course

import (
	"fmt"
	"html"
	"strings"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/stdlib/display"
	"hyperseed/stdlib/frontend"
)

// A Verdict is a checker's answer. It shows as the last value of a cell.
type Verdict struct {
	// Exercise is the name that was given to Check.
	Exercise string
	// Passed is true if the function was right in every case.
	Passed bool

	blank         bool
	cases         int
	example       example // the last case tried
	finding, hint string
}

// An example is one call of a student's function.
type example struct {
	call      string // a format for args
	args      []any
	h         *hypergraph.Hypergraph // nil if the call needs none
	highlight []int
}

// code returns lines that repeat the call when pasted into a cell.
func (e example) code() string {
	call := fmt.Sprintf(e.call, e.args...)
	if e.h == nil {
		return call
	}
	var edges []string
	for edge := range e.h.NumHyperedges() {
		edges = append(edges, strings.TrimPrefix(fmt.Sprintf("%#v", e.h.Labels(e.h.Members(edge))), "[]string"))
	}
	arguments := "[][]string{" + strings.Join(edges, ", ") + "}"
	for v := range e.h.NumNodes() {
		if e.h.Hyperdegree(v) == 0 {
			arguments += fmt.Sprintf(", %q", e.h.Label(v))
		}
	}
	return "small := hypergraph.New(" + arguments + ")\n" + call
}

func (v *Verdict) headline() (text, colour string) {
	switch {
	case v.Passed:
		return fmt.Sprintf("✓ %s: right in all %d cases.", v.Exercise, v.cases), "#009e73"
	case v.blank:
		return fmt.Sprintf("○ %s: not written yet. Replace panic(%q) with your code, and run the cell again.", v.Exercise, blank), "#999999"
	case v.cases == 0:
		return fmt.Sprintf("✗ %s: cannot be checked.", v.Exercise), "#d55e00"
	}
	return fmt.Sprintf("✗ %s: not yet. This is the smallest case that fails:", v.Exercise), "#d55e00"
}

// String returns the verdict as plain text.
func (v *Verdict) String() string {
	text, _ := v.headline()
	if v.Passed || v.blank {
		return text
	}
	for line := range strings.Lines(v.example.code()) {
		text += "\n    " + strings.TrimSuffix(line, "\n")
	}
	return text + "\n" + v.finding + "\nHint: " + v.hint
}

// HTML returns the verdict with a drawing of the case that failed.
func (v *Verdict) HTML() string {
	text, colour := v.headline()
	var b strings.Builder
	fmt.Fprintf(&b, `<div class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid %s;padding:0.4em 0.8em"><b>%s</b>`,
		colour, html.EscapeString(text))
	if !v.Passed && !v.blank {
		fmt.Fprintf(&b, `<pre style="margin:0.6em 0;white-space:pre-wrap">%s</pre>`, html.EscapeString(v.example.code()))
		if h := v.example.h; h != nil && h.NumNodes() <= largestSmall {
			drawing := frontend.Render(display.Sized(figure.Hypergraph(h, v.example.highlight...), 3, 2))
			fmt.Fprintf(&b, `<div><img width="288" alt="the hypergraph small" src="data:image/png;base64,%s"></div>`, drawing.Data[frontend.PNG])
		}
		fmt.Fprintf(&b, `<div>%s</div><div style="margin-top:0.4em"><i>Hint:</i> %s</div>`,
			html.EscapeString(v.finding), html.EscapeString(v.hint))
	}
	return b.String() + "</div>"
}
