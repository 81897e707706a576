package course

import (
	"errors"
	"fmt"
	"html"
	"strings"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/stdlib/display"
	"hyperseed/stdlib/frontend"
)

// A Verdict is the result of [Check]. It is shown when it is the last value of a cell.
type Verdict struct {
	// Exercise is the name that was given to Check.
	Exercise string
	// Passed is true if the function was right in every case.
	Passed bool

	blank         bool
	cases         int
	example       example // the last case tried
	finding, hint string
	printed       string // what the function printed in the last case
	prints        bool   // whether the function printed in an earlier case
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
	return "small := " + constructorOf(e.h) + "\n" + call
}

// The marks that a verdict's text starts with.
const passMark, blankMark, failMark = "✓", "○", "✗"

func (v *Verdict) headline() (text, colour string) {
	switch {
	case v.Passed:
		text = passMark + fmt.Sprintf(" %s: right in all %d cases.", v.Exercise, v.cases)
		if v.prints || v.printed != "" {
			text += " What your function prints is shown only for a case that fails."
		}
		return text, "#009e73"
	case v.blank:
		return blankMark + fmt.Sprintf(" %s: not written yet. Replace panic(%q) with your code, and run the cell again.", v.Exercise, blank), "#999999"
	case v.cases == 0:
		return failMark + fmt.Sprintf(" %s: cannot be checked.", v.Exercise), "#d55e00"
	}
	return failMark + fmt.Sprintf(" %s: not yet. This is the smallest case that fails:", v.Exercise), "#d55e00"
}

// String returns the verdict as plain text.
func (v *Verdict) String() string {
	text, _ := v.headline()
	if v.Passed || v.blank {
		return text
	}
	return text + indented(v.example.code()) + "\n" + v.finding + v.printedText() + "\nHint: " + v.hint
}

// Err returns nil if the function passed. Otherwise it returns the verdict as an error.
// An error that is a cell's last value fails the cell, and nbgrader marks by such failures.
func (v *Verdict) Err() error {
	if v.Passed {
		return nil
	}
	return errors.New(v.String())
}

func indented(lines string) (text string) {
	for line := range strings.Lines(lines) {
		text += "\n    " + strings.TrimSuffix(line, "\n")
	}
	return text
}

const printedHeading = "In this case it printed:"

func (v *Verdict) printedText() string {
	if v.printed == "" {
		return ""
	}
	return "\n" + printedHeading + indented(v.printed)
}

// HTML returns the verdict with a drawing of the case that failed.
func (v *Verdict) HTML() string {
	text, colour := v.headline()
	var b strings.Builder
	fmt.Fprintf(&b, `<div class="tex2jax_ignore mathjax_ignore" style="border-left:4px solid %s;padding:0.4em 0.8em"><b>%s</b>`,
		colour, html.EscapeString(text))
	if !v.Passed && !v.blank {
		const block = `<pre style="margin:0.6em 0;white-space:pre-wrap">%s</pre>`
		fmt.Fprintf(&b, block, html.EscapeString(v.example.code()))
		if h := v.example.h; h != nil && h.NumNodes() <= maxSmallNodes {
			drawing := frontend.Render(display.Sized(figure.Hypergraph(h, v.example.highlight...), 3, 2))
			size, _ := drawing.Metadata[frontend.PNG].(map[string]any)
			fmt.Fprintf(&b, `<div><img width="%v" alt="the hypergraph small" src="data:image/png;base64,%s"></div>`, size["width"], drawing.Data[frontend.PNG])
		}
		fmt.Fprintf(&b, "<div>%s</div>", html.EscapeString(v.finding))
		if v.printed != "" {
			fmt.Fprintf(&b, "<div>"+printedHeading+"</div>"+block, html.EscapeString(v.printed))
		}
		fmt.Fprintf(&b, `<div style="margin-top:0.4em;white-space:pre-line"><i>Hint:</i> %s</div>`, html.EscapeString(v.hint))
	}
	return b.String() + "</div>"
}
