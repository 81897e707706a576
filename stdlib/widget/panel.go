package widget

import (
	"slices"
	"sync"

	"hyperseed/stdlib/frontend"
)

// A panel is the output of one Interact.
type panel struct {
	draw   func() any
	output *model
	bars   *model
}

func openPanel(comms frontend.Comms, draw func() any) *panel {
	output := newState(outputModule, "Output", state{"layout": openLayout(comms, nil), "msg_id": "", "outputs": []any{}})
	bars := newState(controlsModule, "HTML", state{
		"layout": openLayout(comms, nil), "style": openStyle(comms, "HTMLStyle", ""), "value": "",
	})
	return &panel{draw, openModel(comms, output, nil), openModel(comms, bars, nil)}
}

// capture makes the front end move the running request's output, printed text
// and errors included, into the panel. It must be released before the request
// ends: the panel would swallow the idle status, for which sliders wait.
func (p *panel) capture(f frontend.Frontend, comms frontend.Comms) (release func()) {
	flush(f)
	p.output.set(state{"msg_id": comms.RequestID()})
	restoreBars := frontend.DivertBars(func(html string) { p.bars.set(state{"value": html}) })
	return sync.OnceFunc(func() {
		restoreBars()
		p.output.set(state{"msg_id": ""})
	})
}

// drawFirst draws during the cell, and returns the figure: the first picture
// that was shown, or else the last output. An error goes to the cell.
func (p *panel) drawFirst(f frontend.Frontend, comms frontend.Comms) frontend.Bundle {
	defer p.capture(f, comms)()
	r := &recorder{Frontend: f}
	defer frontend.Attach(r)()
	show(p.draw())
	flush(f)
	return r.recorded()
}

// redraw draws in answer to a comm message. If draw panics, the error takes the
// place of the figure, which no longer matches the controls.
func (p *panel) redraw(finally func(func())) {
	f := frontend.Current()
	comms, ok := frontend.Find[frontend.Comms](f)
	if !ok {
		return
	}
	release := p.capture(f, comms)
	finally(release)
	f.Clear(true)
	result := p.draw()
	if result == nil {
		result = frontend.Text("") // something must arrive for the clearing to happen
	}
	show(result)
	release()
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

// redrawStale draws each stale panel once. If one panics, the rest wait for the
// next message, which the front end sends on showing the error.
func redrawStale(finally func(func())) {
	for {
		stale.Lock()
		if len(stale.panels) == 0 {
			stale.Unlock()
			return
		}
		p := stale.panels[0]
		stale.panels = stale.panels[1:]
		stale.Unlock()
		p.redraw(finally)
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
