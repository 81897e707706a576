package animation

import (
	_ "embed"
	"encoding/base64"
	"fmt"
	"html"
	"strings"

	"hyperseed/engine/figure/internal/drawing"
	"hyperseed/engine/figure/internal/output"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/projector"
)

//go:embed player.js
var player string

// HTML returns the animation with its controls.
//
// The picture is an SVG file in an img element, because Jupyter's sanitiser keeps
// those. Where scripts may run, the img's onload handler (player.js) turns the
// picture into a player. A handler needs no element id, so it works in every copy
// of the output, however a front end inserts the HTML.
//
// Where scripts may not run, the buttons are made from details elements. The
// picture is a tall strip: first the looping animation, then a still picture for
// each step. Only one frame of the strip is visible. Opening a details element adds
// one frame's height below the strip, which moves the strip up to the next still.
// Each summary element lies across the border of two frames, so it shows "Next" in
// the first frame and "Previous" in the second.
func HTML(run *spread.Run, description string) string {
	// A browser copies all the layers for each still, so the total size is limited.
	const maxCopiedBytes = 20 << 20
	f := newSequence(run)
	loop := f.loop()
	stills := drawing.EvenlySpaced(f.steps, max(maxCopiedBytes/len(loop), 5))
	frame := 100 * float64(output.Height/output.Width) // in percent of the width, as CSS measures vertical margins

	var b strings.Builder
	fmt.Fprintf(&b, `<div class="hyperseed-animation" style="max-width:%.0fpt">
<div style="position:relative;overflow:hidden;padding-bottom:%g%%">
<div style="position:absolute;left:0;bottom:0;width:100%%;padding-bottom:%[2]g%%">
<img alt="%s" style="position:absolute;left:0;top:0;width:100%%;margin:0" onload="%s" src="data:image/svg+xml;base64,%s">
`, projector.Zoom*output.Width, frame, html.EscapeString(description), html.EscapeString(player), base64.StdEncoding.EncodeToString(f.document(loop, stills)))
	const button = `<span style="display:block;width:96px;height:22px;margin:2px;border-radius:4px;background-color:#e4e4e4;color:#222222;` +
		`font-size:13px;line-height:22px;text-align:center">%s</span>`
	for i := range stills {
		next, previous := "Next ›", "‹ Previous"
		if i == 0 {
			next, previous = "Step through ›", "‹ Play"
		}
		fmt.Fprintf(&b, `<details style="margin:0"><summary style="display:block;position:absolute;right:0;top:-26px;margin-top:%g%%;cursor:pointer">`+
			button+`<span style="display:block;height:1px"></span>`+button+`</summary><div style="padding-bottom:%g%%"></div></details>`+"\n", frame*float64(i+1), next, previous, frame)
	}
	b.WriteString("</div>\n</div>\n<div><small>For a slider and a pause button, trust this notebook or run the cell again.</small></div>\n</div>\n")
	return b.String()
}
