package profile

import (
	"cmp"
	"fmt"
	"html"
	"maps"
	"slices"
	"strings"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A listing has lines of code with their shares of the time, by cell or file.
type listing []listedSource

type listedSource struct {
	name  string
	lines []listedLine
}

type listedLine struct {
	number  int
	percent float64
	code    string
}

const (
	listingTitle = "Time by line"
	listingNote  = "A line's share includes the functions that it calls."
	// longestWholeCell is the number of lines up to which a cell is listed whole.
	longestWholeCell = 60
	// mostLines limits the lines that are listed only because they took time.
	mostLines = 30
)

// listing returns the lines that took the most time, and the other lines of cell, which may be nil.
func (p *Profile) listing(cell *syntax.Source) (all listing) {
	seconds := p.lines()
	maps.DeleteFunc(seconds, func(at syntax.Place, _ float64) bool { return at.Line == 0 })
	places := slices.SortedFunc(maps.Keys(seconds), func(a, b syntax.Place) int {
		return cmp.Or(cmp.Compare(seconds[b], seconds[a]), cmp.Compare(a.Source.Name, b.Source.Name), a.Line-b.Line)
	})
	places = slices.DeleteFunc(places, func(at syntax.Place) bool { return p.percent(seconds[at]) < 100*smallestShare })
	places = places[:min(len(places), mostLines)]

	var sources []*syntax.Source
	if cell != nil {
		sources = append(sources, cell)
	}
	for _, at := range places {
		if !slices.Contains(sources, at.Source) {
			sources = append(sources, at.Source)
		}
	}
	for _, source := range sources {
		listed := listedSource{name: source.Name}
		texts := strings.Split(strings.TrimRight(source.Text, " \t\r\n"), "\n")
		for i, text := range texts {
			at := syntax.Place{Source: source, Line: i + 1}
			if source == cell && len(texts) <= longestWholeCell || slices.Contains(places, at) {
				code := strings.ReplaceAll(strings.TrimRight(text, " \t\r"), "\t", "    ")
				listed.lines = append(listed.lines, listedLine{at.Line, p.percent(seconds[at]), code})
			}
		}
		if len(listed.lines) > 0 {
			all = append(all, listed)
		}
	}
	return all
}

// share is empty for a line that took almost no time, so that the other lines stand out.
func (l listedLine) share() string {
	if l.percent < 100*smallestShare {
		return ""
	}
	return fmt.Sprintf("%.0f%%", l.percent)
}

func (l listing) text() string {
	lines := []string{listingTitle, "line  share  code", "----  -----  ----"}
	for _, source := range l {
		lines = append(lines, source.name)
		for _, line := range source.lines {
			lines = append(lines, strings.TrimRight(fmt.Sprintf("%4d  %5s  %s", line.number, line.share(), line.code), " "))
		}
	}
	return strings.Join(append(lines, listingNote), "\n")
}

// html has the markup of a table.Table, which cannot be used itself because it would not keep the indentation.
// Like that, it takes its colours from the page around it. The bars are translucent, so they suit any background.
func (l listing) html() string {
	const (
		right = `style="text-align:right;padding-top:1px;padding-bottom:1px`
		bar   = `;min-width:6em;background:linear-gradient(to left,rgba(230,120,0,0.45) %.0f%%,transparent 0)`
		code  = `style="text-align:left;padding-top:1px;padding-bottom:1px;max-width:none;white-space:pre;font-family:var(--jp-code-font-family,monospace)"`
	)
	var b strings.Builder
	b.WriteString(`<div class="tex2jax_ignore mathjax_ignore" style="margin-top:1em">` + "\n")
	b.WriteString(`<table style="margin-left:0;margin-bottom:0.4em;table-layout:auto">` + "\n")
	b.WriteString(`<caption style="caption-side:top;text-align:left;font-weight:bold;color:inherit">` + listingTitle + "</caption>\n")
	b.WriteString(`<thead><tr><th style="text-align:right">line</th><th style="text-align:right">share</th><th style="text-align:left">code</th></tr></thead>` + "\n<tbody>\n")
	for _, source := range l {
		fmt.Fprintf(&b, `<tr><th colspan="3" style="text-align:left">%s</th></tr>`+"\n", html.EscapeString(source.name))
		for _, line := range source.lines {
			fmt.Fprintf(&b, `<tr><td `+right+`">%d</td><td `+right+bar+`">%s</td><td `+code+`>%s</td></tr>`+"\n",
				line.number, line.percent, line.share(), html.EscapeString(line.code))
		}
	}
	b.WriteString("</tbody>\n</table>\n<div><small>" + html.EscapeString(listingNote) + "</small></div>\n</div>\n")
	return b.String()
}
