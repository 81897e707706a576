package widget

import (
	"io"
	"os"
	"slices"
	"sync"

	"hyperseed/stdlib/frontend"
)

// A recorded output is printed text, if it names a stream, or else a display.
type recorded struct {
	stream, text string
	bundle       frontend.Bundle
}

// A recorder keeps what is printed and displayed, in place of the front end.
type recorder struct {
	frontend.Frontend
	comms frontend.Comms

	mu      sync.Mutex
	outputs []recorded
}

// record returns the outputs of draw. If that panics, they go to the cell, above the error.
//
// The front end could capture them, as it does those of a redraw, but it would
// then send them back during the cell. Now and then that makes nbclient miss the
// cell's reply, and wait for ever.
func record(f frontend.Frontend, comms frontend.Comms, draw func() any) []recorded {
	r := &recorder{Frontend: f, comms: comms}
	r.Flush()
	restoreText, restoreDisplays := comms.DivertText(r.print), frontend.Attach(r)
	stop := sync.OnceFunc(func() {
		r.Flush()
		restoreDisplays()
		restoreText()
	})
	defer func() {
		stop()
		replay(f, r.take())
	}()
	show(draw())
	stop()
	return r.take()
}

func (r *recorder) Unwrap() frontend.Frontend { return r.Frontend }

func (r *recorder) Flush() {
	flush(r.Frontend)
	r.comms.Flush()
}

func (r *recorder) Display(b frontend.Bundle, _ string) {
	r.Flush()
	r.add(recorded{bundle: b})
}

func (r *recorder) Clear(bool) {
	r.Flush()
	r.take()
}

func (r *recorder) print(stream, text string) { r.add(recorded{stream: stream, text: text}) }

func (r *recorder) add(o recorded) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.outputs = append(r.outputs, o)
}

func (r *recorder) take() (outputs []recorded) {
	r.mu.Lock()
	defer r.mu.Unlock()
	outputs, r.outputs = r.outputs, nil
	return outputs
}

func replay(f frontend.Frontend, outputs []recorded) {
	for _, o := range outputs {
		switch o.stream {
		case "stdout":
			_, _ = io.WriteString(os.Stdout, o.text)
		case "stderr":
			_, _ = io.WriteString(os.Stderr, o.text)
		default:
			f.Display(o.bundle, "")
		}
	}
}

// asState returns the outputs as an Output widget holds them, in nbformat.
func asState(outputs []recorded) []any {
	all := []any{}
	for _, o := range outputs {
		switch {
		case o.stream != "":
			all = append(all, state{"output_type": "stream", "name": o.stream, "text": o.text})
		case o.bundle.Metadata == nil:
			all = append(all, state{"output_type": "display_data", "data": o.bundle.Data, "metadata": state{}})
		default:
			all = append(all, state{"output_type": "display_data", "data": o.bundle.Data, "metadata": o.bundle.Metadata})
		}
	}
	return all
}

// mainFigure returns the output that best stands for all: the first picture, or
// else the last display.
func mainFigure(outputs []recorded) frontend.Bundle {
	for _, o := range outputs {
		if o.bundle.Data[frontend.PNG] != nil || o.bundle.Data[frontend.SVG] != nil {
			return o.bundle
		}
	}
	for _, o := range slices.Backward(outputs) {
		if o.stream == "" {
			return o.bundle
		}
	}
	return frontend.Bundle{}
}
