package benchmark

import (
	"fmt"
	"maps"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/internal/horizon"
	"hyperseed/engine/spread"
	"hyperseed/engine/sweep"
)

// This file describes the process and the goal of a benchmark in words.

// setting returns the words that follow "Spread of" in a caption.
func (r *Report) setting() string {
	switch first := r.Rows[0].point; {
	case first.Budget > 0:
		return fmt.Sprintf("seeds within a budget of %.10g under %s", first.Budget, r.Process)
	case first.Reach > 0:
		return fmt.Sprintf("seeds that reach %.10g%% under %s", 100*first.Reach, r.Process)
	case r.K == 1:
		return "1 seed under " + r.Process
	}
	return fmt.Sprintf("%d seeds under %s", r.K, r.Process)
}

func (r *Report) settingAsTitle() string {
	words := r.setting()
	return strings.ToUpper(words[:1]) + words[1:]
}

// measure names the result by which the algorithms are ranked.
func (r *Report) measure() string {
	switch {
	case !r.ranksByCost():
		return "Spread"
	case r.any(func(row Row) bool { return row.Replicates == 1 && row.Cost != float64(len(row.Seeds)) }),
		r.any(func(row Row) bool { return row.Replicates > 1 && row.point.Draws[0].Cost != float64(len(row.Seeds)) }):
		return "Cost"
	}
	return "Number"
}

var stepsInName = regexp.MustCompile(`\bT = \d+`)

// steps returns T as text. On timed data, each hypergraph may have its own T, and the text is then a range.
func (r *Report) steps() string {
	least, most := r.Rows[0].point.Steps, r.Rows[0].point.Steps
	for _, row := range r.Rows {
		least, most = min(least, row.point.Steps), max(most, row.point.Steps)
	}
	if least == most {
		return fmt.Sprint(horizon.Shown(least))
	}
	return fmt.Sprintf("%d to %d", least, most)
}

// stepsNote returns a note with the T of each hypergraph, unless they all have the same T.
func (r *Report) stepsNote() []string {
	if !slices.ContainsFunc(r.Rows, func(row Row) bool { return row.point.Steps != r.Rows[0].point.Steps }) {
		return nil
	}
	var parts []string
	for _, data := range r.data {
		parts = append(parts, fmt.Sprintf("%d on %s", r.on(data)[0].point.Steps, data))
	}
	return []string{"T is " + strings.Join(parts, ", and ") + "."}
}

// describe returns the process of a point with its parameters.
func describe(plan sweep.Plan, p sweep.Point) string {
	_, betaFromData := p.Parameters["beta"].(string)
	if len(plan.OwnProcesses) > 0 && !betaFromData {
		// The plan may have set parameters of a spread.Rule. A process made from a function has none to set.
		if changed, err := spread.With(plan.OwnProcesses[0], p.Parameters); err == nil {
			return changed.String()
		}
		return plan.OwnProcesses[0].String()
	}
	// A user's process may have the name of a built-in process. It is recognised by having fewer parameters.
	if process, err := spread.New(p.Process, p.Parameters); err == nil {
		if values, _ := spread.Values(process); len(values) == len(p.Parameters) {
			return process.String()
		}
	}
	var settings []string
	for _, name := range slices.Sorted(maps.Keys(p.Parameters)) {
		switch {
		case name == "beta" && betaFromData:
			settings = append(settings, fmt.Sprint("β ", p.Parameters[name]))
		case name != "steps" && name != "measure":
			settings = append(settings, fmt.Sprintf("%s = %v", name, p.Parameters[name]))
		}
	}
	text := fmt.Sprintf("%s (%s)", p.Process, strings.Join(append(settings, fmt.Sprint("T = ", horizon.Shown(p.Steps))), ", "))
	if p.Parameters["measure"] == "final" {
		text += ", infected at step T"
	}
	return text
}
