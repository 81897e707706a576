package animation

import (
	"bytes"
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/plot/vg"

	"hyperseed/engine/figure/internal/chart"
	"hyperseed/engine/figure/internal/output"
	"hyperseed/engine/spread"
)

// SVG returns a picture that plays in a loop.
func SVG(run *spread.Run) []byte {
	f := newSequence(run)
	return f.document(f.loop(), nil)
}

// loop returns the SVG of the looping animation. Each layer is drawn once, in a
// group that is visible only during the layer's frames.
func (f sequence) loop() []byte {
	last, slots := len(f.steps)-1, float64(len(f.steps)+restFrames)
	var b bytes.Buffer
	for i, l := range f.layers {
		from, _ := slices.BinarySearch(f.steps, l.From)
		until, _ := slices.BinarySearch(f.steps, l.To+1)
		switch {
		case from >= until:
			continue
		case from == 0 && until > last:
			b.WriteString("<g>")
		default:
			// A viewer that cannot animate shows the last frame.
			still, end := "hidden", float64(until)/slots
			if until > last {
				still, end = "visible", 1
			}
			fmt.Fprintf(&b, `<g data-from="%d" data-until="%d" visibility="%s"><animate attributeName="visibility" calcMode="discrete" `+
				`values="hidden;visible;hidden" keyTimes="0;%.4f;%.4f" dur="%.1fs" repeatCount="indefinite"/>`,
				from, until, still, float64(from)/slots, end, slots*frameSeconds)
		}
		fmt.Fprintf(&b, "<g id=\"l%d\">%s</g></g>\n", i, output.SVGBody(projected(l.Paint)))
	}
	return b.Bytes()
}

// document returns an SVG file with the loop, and below it a still picture of each
// given step. The stills refer to the layers of the loop, and do not repeat them.
func (f sequence) document(loop []byte, stills []int) []byte {
	var b bytes.Buffer
	fmt.Fprintf(&b, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g" data-steps="%[3]s" data-frame="0 0 %[1]g %[4]g">`+"\n",
		output.Width, output.Height*vg.Length(1+len(stills)), strings.Join(chart.PrintAll("%d", f.steps), ","), output.Height)
	b.Write(loop)
	for n, step := range stills {
		fmt.Fprintf(&b, `<g data-still="%d" transform="translate(0 %g)">`, step, output.Height*vg.Length(n+1))
		for i, l := range f.layers {
			if l.From <= step && step <= l.To {
				fmt.Fprintf(&b, `<use href="#l%d"/>`, i)
			}
		}
		b.WriteString("</g>\n")
	}
	b.WriteString("</svg>\n")
	return b.Bytes()
}
