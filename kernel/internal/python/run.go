package python

import (
	"context"
	"fmt"
	"html"
	"slices"
	"strings"

	"hyperseed/engine/figure"
	"hyperseed/engine/progress"
	"hyperseed/engine/spread"
	"hyperseed/kernel/internal/command"
	"hyperseed/stdlib/frontend"
)

// run runs a command, and returns all that Python needs to show its result.
func (c *connection) run(ctx context.Context, r *request) (any, error) {
	call := &command.Call{Command: r.Command, Flags: r.Flags, Names: r.Names, Content: r.Content, Sets: r.Sets}
	first := new(loaded)
	for i, handle := range r.Handles {
		l := c.hypergraph(handle)
		if i == 0 {
			first, call.Process, call.Cache = l, l.process, &l.cache
		}
		h, err := withAttributes(l.h, r.Attributes)
		if err != nil {
			return nil, err
		}
		call.Hypergraphs = append(call.Hypergraphs, h)
	}
	for _, function := range r.Functions {
		call.Functions = append(call.Functions, algorithmOf(function, func(ctx context.Context, question questionFor, answer *selection) error {
			return c.ask(ctx, r.ID, question(c), answer)
		}))
	}
	if first.process != nil && !spread.TraitsOf(first.process).Concurrent && len(r.Functions) == 0 {
		first.simulating.Lock()
		defer first.simulating.Unlock()
	}

	report, stop := frontend.Bars(bars{c, r.ID})
	reply, err := call.Run(progress.With(ctx, report))
	stop()
	if err != nil {
		return nil, err
	}
	if reply.ScoringRNG != nil && first.call != nil {
		first.call.sawRuns(*reply.ScoringRNG)
	}
	result := message{"json": reply.JSON, "fields": reply.Fields, "text": reply.Text, "html": asHTML(reply), "remarks": reply.Remarks}
	if reply.Figure != nil {
		result["figure"] = c.keep(reply.Figure)
	}
	if reply.Loaded != nil {
		l := &loaded{h: reply.Loaded, process: first.process, call: first.call}
		if r.Process != "" {
			if l.process, err = processNamed(r.Process); err != nil {
				return nil, err
			}
		}
		result["loaded"] = c.describe(l)
	}
	return result, nil
}

// asHTML returns the tables and sentences of a reply. Like the text, it ends with the notes that no table shows.
func asHTML(reply *command.Reply) string {
	var page strings.Builder
	var shown []string
	paragraph := func(text string) {
		_, _ = fmt.Fprintf(&page, `<p class="tex2jax_ignore mathjax_ignore">%s</p>`, html.EscapeString(text))
	}
	for _, part := range reply.Paragraphs {
		text := fmt.Sprint(part)
		if markup, ok := frontend.Render(part).Data[frontend.HTML].(string); ok {
			page.WriteString(`<div style="margin-bottom:1.5em">` + markup + "</div>")
		} else {
			paragraph(text)
		}
		shown = append(shown, text)
	}
	for _, note := range reply.Notes {
		if !slices.ContainsFunc(shown, func(text string) bool { return strings.Contains(text, note) }) {
			paragraph(note)
			shown = append(shown, note)
		}
	}
	return page.String()
}

// draw saves the figure of a result. Without a path, it returns the figure as a notebook shows it.
// Drawing is slow, so it waits until Python wants to show the result.
func (c *connection) draw(handle int, path string) (any, error) {
	drawn := c.lookUp(handle).(func() figure.Figure)()
	if path != "" {
		return nil, figure.Save(drawn, path)
	}
	return frontend.Render(drawn), nil
}

// bars is a frontend.Frontend that sends the progress bars of one request to Python.
type bars struct {
	connection *connection
	request    int
}

func (b bars) Display(bundle frontend.Bundle, _ string) {
	_ = b.connection.send(message{"id": b.request, "progress": bundle.Data}) // if this fails, Python has ended
}

func (b bars) Update(bundle frontend.Bundle, id string) { b.Display(bundle, id) }

func (bars) Clear(bool) {}
