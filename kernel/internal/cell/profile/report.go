package profile

import (
	"cmp"
	"fmt"
	"html"
	"math"
	"slices"
	"strings"

	"hyperseed/engine/support/plural"
	"hyperseed/engine/table"
	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/stdlib/frontend"
)

// An Order says which rows come first.
type Order int

// These are the orders of the table.
const (
	ByOwnTime Order = iota
	ByTotalTime
	ByName
)

// A Limit keeps some of the rows. It has one field set.
type Limit struct {
	Rows     int     // keeps this many
	Fraction float64 // keeps this fraction
	Text     string  // keeps those whose name or place contains the text
}

// A Layout says what a report shows.
type Layout struct {
	Order Order
	// Limits are applied one after the other. If there are none, the table has the most important rows.
	Limits []Limit
	// Cell, unless it is nil, is listed first, and also with the lines that took no time.
	Cell *syntax.Source
}

const (
	// fewestSamples is what a report needs. With so few, a share has a margin of 14 percentage points.
	fewestSamples = 50
	usualRows     = 20
	// smallestShare is the share below which a function or a line is usually left out. It would be shown as 0%.
	smallestShare = 0.005
)

// Report returns the table of functions and the listing of lines, as text and as HTML.
func (p *Profile) Report(layout Layout) frontend.Bundle {
	p.mu.Lock()
	defer p.mu.Unlock()
	if p.samples() < fewestSamples {
		text := p.precision()
		return bundle(text, "<div>"+html.EscapeString(text)+"</div>")
	}
	functions := p.table(layout)
	text, markup := functions.String(), functions.HTML()
	if lines := p.listing(layout.Cell); len(lines) > 0 {
		text, markup = text+"\n\n"+lines.text(), markup+lines.html()
	}
	return bundle(text, markup)
}

// precision says how far the shares can be trusted.
func (p *Profile) precision() string {
	if p.samples() < fewestSamples {
		return fmt.Sprintf("The code ran for %.3f s, which gave too few samples for a profile (%.0f, and %d are needed). "+
			"Give it more work, or repeat it in a loop, so that it runs for longer.", p.wall.Seconds(), math.Floor(p.samples()), fewestSamples)
	}
	return fmt.Sprintf("The shares come from %.0f samples, and may be off by about %s.", p.samples(), plural.Count(int(math.Ceil(100*p.margin())), "percentage point"))
}

func bundle(text, markup string) frontend.Bundle {
	return frontend.Bundle{Data: map[string]any{frontend.Plain: text, frontend.HTML: markup}}
}

func (p *Profile) percent(seconds float64) float64 { return 100 * seconds / p.wall.Seconds() }

func (p *Profile) table(layout Layout) *table.Table {
	rows := p.rows()
	names := namesOf(rows)
	slices.SortStableFunc(rows, func(a, b *row) int {
		switch layout.Order {
		case ByTotalTime:
			return cmp.Or(cmp.Compare(b.total, a.total), cmp.Compare(a.own, b.own))
		case ByName:
			return cmp.Compare(names[a.function], names[b.function])
		}
		return cmp.Or(cmp.Compare(b.own, a.own), cmp.Compare(b.total, a.total))
	})
	shown := p.limited(rows, layout.Limits, names)

	t := table.New(fmt.Sprintf("Profile of %.2f s", p.wall.Seconds()), "function", "where", "own", "own (s)", "total", "total (s)", "ran as")
	t.Format("%.0f%%", "own", "total").Format("%.2f", "own (s)", "total (s)")
	for _, r := range shown {
		t.Add(names[r.function], r.place(), p.percent(r.own), r.own, p.percent(r.total), r.total, r.ranAs())
	}
	t.Note("Times are wall time. A function's total includes the functions that it calls, and its own time does not.")
	t.Note(p.precision())
	if left := len(rows) - len(shown); left > 0 {
		t.Note("Not shown: " + plural.Count(left, "more function") + ".")
	}
	if lost := p.percent(p.withLostCallers()); lost >= 100*smallestShare {
		t.Note(fmt.Sprintf("In %.0f%% of the time, the calls were nested too deeply to see all the callers. The totals of compiled callers may be too low by that much.", lost))
	}
	return t
}

func (p *Profile) limited(rows []*row, limits []Limit, names map[function]string) []*row {
	rows = slices.Clone(rows)
	if len(limits) == 0 {
		// A caller with little time of its own is as important as what it calls.
		byTotal := slices.SortedStableFunc(slices.Values(rows), func(a, b *row) int { return cmp.Compare(b.total, a.total) })
		return slices.DeleteFunc(rows, func(r *row) bool {
			return p.percent(r.total) < 100*smallestShare || slices.Index(byTotal, r) >= usualRows
		})
	}
	for _, limit := range limits {
		switch {
		case limit.Text != "":
			rows = slices.DeleteFunc(rows, func(r *row) bool { return !strings.Contains(names[r.function]+"\n"+r.place(), limit.Text) })
		case limit.Fraction > 0:
			rows = rows[:int(math.Ceil(limit.Fraction*float64(len(rows))))]
		default:
			rows = rows[:min(limit.Rows, len(rows))]
		}
	}
	return rows
}

// namesOf returns a different name for each function, because pprof would add up the functions that share one.
func namesOf(rows []*row) map[function]string {
	uses := map[string]int{}
	for _, r := range rows {
		uses[r.name]++
	}
	names := map[function]string{}
	for _, r := range rows {
		switch {
		case r.name == "":
			names[r.function] = "top level of " + r.source.Name
		case uses[r.name] > 1:
			names[r.function] = r.name + " (" + r.place() + ")"
		default:
			names[r.function] = r.name
		}
	}
	return names
}

func (f function) place() string {
	switch {
	case f.source == nil && f.pkg == "":
		return "hyperseed"
	case f.source == nil:
		return "package " + packageName(f.pkg)
	case f.line == 0:
		return f.source.Name
	}
	return syntax.Place{Source: f.source, Line: f.line}.String()
}

// ranAs says whether the function was interpreted. It is empty for a library, which never is.
func (r *row) ranAs() string {
	switch interpreted := r.interpreted / r.total; {
	case r.source == nil:
		return ""
	case interpreted < smallestShare:
		return "compiled"
	case interpreted > 1-smallestShare:
		return "interpreted"
	default:
		return fmt.Sprintf("%.0f%% interpreted", 100*interpreted)
	}
}
