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

func openPanel(comms frontend.Comms, draw func() any, first []recorded) *panel {
	output := newState(outputModule, "Output", state{"layout": openLayout(comms, nil), "msg_id": "", "outputs": asState(first)})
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
