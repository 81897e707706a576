// Package widget has sliders, drop-downs and check boxes, and [Interact], which
// redraws a figure when they change:
//
//	beta := widget.NewLogSlider("β", 0.001, 0.5, 0.01)
//	k := widget.NewIntSlider("K", 1, 10, 5)
//	widget.Interact(func() any {
//		process := spread.Contact{Beta: beta.Value(), Steps: 25}
//		return figure.Curves(must(experiment.Compare(ctx, h, process, k.Value(), seed.HDD{}, seed.Degree{})))
//	}, beta, k)
//
// It speaks the protocol of ipywidgets 8, so JupyterLab needs the extension
// jupyterlab_widgets, which "hyperseed lab" installs.
package widget

import (
	"maps"
	"slices"
	"strings"
	"sync"

	"hyperseed/stdlib/frontend"
)

// Interact shows the controls, and below them what draw prints, displays and
// returns. It calls draw at once, and again whenever a control changes; values
// that a control passes through during a call are skipped. Draw may return nil,
// or an error to show.
//
// Where nobody can move a control, as in "hyperseed run", Interact shows the
// controls' values and draws once.
func Interact(draw func() any, controls ...Control) {
	f := frontend.Current()
	comms, live := frontend.Find[frontend.Comms](f)
	if !live {
		if len(controls) > 0 {
			f.Display(frontend.Text(describe(controls)), "")
		}
		show(draw())
		return
	}

	p := &panel{draw: draw}
	labelLength := 0
	for _, c := range controls {
		labelLength = max(labelLength, c.base().labelLength())
	}
	var children []string
	for _, c := range controls {
		children = append(children, c.base().open(comms, labelLength).reference())
	}
	p.output = openModel(comms, newState(outputModule, "Output", state{
		"layout": openLayout(comms, nil), "msg_id": "", "outputs": []any{},
	}), nil)
	first := p.drawFirst(f, comms)
	box := openModel(comms, newState(controlsModule, "VBox", state{
		"layout": openLayout(comms, nil), "children": append(children, p.output.reference()),
	}), nil)
	for _, c := range controls {
		c.base().watch(p)
	}

	// A reader without widgets, such as GitHub's, falls back on the first figure.
	b := frontend.Bundle{Data: map[string]any{}, Metadata: first.Metadata}
	maps.Copy(b.Data, first.Data)
	b.Data[frontend.Plain] = strings.TrimSpace(describe(controls) + "\n" + first.String())
	b.Data[viewType] = box.view()
	f.Display(b, "")
}

func describe(controls []Control) string {
	var parts []string
	for _, c := range controls {
		parts = append(parts, c.String())
	}
	return strings.Join(parts, ", ")
}

// show displays draw's result. An error ends the call, as it would a cell.
func show(v any) {
	if err, ok := v.(error); ok {
		panic(err)
	}
	if v != nil {
		frontend.Current().Display(frontend.Render(v), "")
	}
}

// A panel is the output of one Interact. While the attribute msg_id of an
// Output widget names a request, the front end moves that request's output,
// printed text and errors included, into the widget.
type panel struct {
	draw   func() any
	output *model
}

// drawFirst draws during the cell, and returns the figure: the first picture
// that was shown, or else the last output.
func (p *panel) drawFirst(f frontend.Frontend, comms frontend.Comms) frontend.Bundle {
	flush(f)
	p.output.set(state{"msg_id": comms.RequestID()})
	defer p.release(f) // so that an error goes to the cell
	r := &recorder{Frontend: f}
	defer frontend.Attach(r)()
	show(p.draw())
	return r.recorded()
}

func (p *panel) release(f frontend.Frontend) {
	flush(f)
	p.output.set(state{"msg_id": ""})
}

// redraw does not release the output if draw panics: the error then takes the
// place of the figure, which no longer matches the controls.
func (p *panel) redraw() {
	f := frontend.Current()
	comms, ok := frontend.Find[frontend.Comms](f)
	if !ok {
		return
	}
	p.output.set(state{"msg_id": comms.RequestID()})
	f.Clear(true)
	result := p.draw()
	if result == nil {
		result = frontend.Text("") // something must arrive for the clearing to happen
	}
	show(result)
	p.release(f)
}

func flush(f frontend.Frontend) {
	if flusher, ok := frontend.Find[frontend.Flusher](f); ok {
		flusher.Flush()
	}
}

// stale holds the panels whose controls have changed since they were drawn.
var stale struct {
	sync.Mutex
	panels []*panel
}

func markStale(panels []*panel) {
	stale.Lock()
	defer stale.Unlock()
	for _, p := range panels {
		if !slices.Contains(stale.panels, p) {
			stale.panels = append(stale.panels, p)
		}
	}
}

// redrawStale draws each stale panel once. If one panics, the rest stay stale
// until the next message, which the front end sends when it shows the error.
func redrawStale() {
	for {
		stale.Lock()
		if len(stale.panels) == 0 {
			stale.Unlock()
			return
		}
		p := stale.panels[0]
		stale.panels = stale.panels[1:]
		stale.Unlock()
		p.redraw()
	}
}

// A recorder passes output on, and keeps the one that best stands for it all.
type recorder struct {
	frontend.Frontend
	mu     sync.Mutex
	figure frontend.Bundle
}

func (r *recorder) Unwrap() frontend.Frontend { return r.Frontend }

func (r *recorder) Display(b frontend.Bundle, id string) {
	r.mu.Lock()
	if r.figure.Data[frontend.PNG] == nil && r.figure.Data[frontend.SVG] == nil {
		r.figure = b
	}
	r.mu.Unlock()
	r.Frontend.Display(b, id)
}

func (r *recorder) recorded() frontend.Bundle {
	r.mu.Lock()
	defer r.mu.Unlock()
	return r.figure
}
