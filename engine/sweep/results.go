package sweep

import (
	"encoding/json"
	"fmt"
	"slices"

	"hyperseed/engine/table"
)

// A Point is the result of one algorithm, on one hypergraph, under one process.
type Point struct {
	Data    string `json:"data"`
	Process string `json:"process"`
	// A parameter that the process lacks is 0.
	Beta      float64 `json:"beta"`
	Steps     int     `json:"steps"`
	Gamma     float64 `json:"gamma,omitempty"`
	Theta     float64 `json:"theta,omitempty"`
	Algorithm string  `json:"algorithm"`
	Replicate int     `json:"replicate"` // from 1

	Seeds   []string  `json:"seeds"`   // labels, in order
	Curve   []float64 `json:"curve"`   // element i is the spread of the first i+1 seeds
	StdErr  []float64 `json:"stderr"`  // of each element of Curve
	Area    float64   `json:"area"`    // under Curve, by trapezoids
	Seconds float64   `json:"seconds"` // to choose the seeds, while other points ran

	Runs       int    `json:"runs"`
	RNG        uint64 `json:"rng"`         // the random seed of the generator, the algorithm and the runs
	DataSHA256 string `json:"data_sha256"` // of the labels and hyperedges
	Version    string `json:"version"`     // of hyperseed
}

// Spread returns the spread of all the seeds.
func (p Point) Spread() float64 { return last(p.Curve) }

func last(values []float64) float64 { return values[len(values)-1] }

// Results are the points of a sweep, in the order of its grid.
type Results struct {
	Points  []Point
	Missing int      // how many points are yet to be computed
	Notes   []string // how each file was read
}

// Where returns the points for which keep is true.
func (r *Results) Where(keep func(Point) bool) *Results {
	return &Results{slices.DeleteFunc(slices.Clone(r.Points), func(p Point) bool { return !keep(p) }), r.Missing, r.Notes}
}

// Table returns a tidy table, with a row for each point. Spread is that of all
// k seeds, and a parameter that no process has gets no column.
func (r *Results) Table() *table.Table {
	return r.table(false, []string{"k", "spread", "stderr", "area", "seconds"}, func(p Point) [][]any {
		return [][]any{{len(p.Seeds), p.Spread(), last(p.StdErr), p.Area, p.Seconds}}
	}).Format("%.2f", "spread", "area").Format("%.3f", "stderr").Format("%.4f", "seconds")
}

// Details is [Results.Table] with every parameter, the seeds as a JSON list,
// and what is needed to repeat each point. It is what results.csv holds.
func (r *Results) Details() *table.Table {
	columns := []string{"k", "spread", "stderr", "area", "seconds", "seeds", "runs", "rng", "data_sha256", "version"}
	return r.table(true, columns, func(p Point) [][]any {
		seeds, _ := json.Marshal(p.Seeds) // strings always encode
		return [][]any{{len(p.Seeds), p.Spread(), last(p.StdErr), p.Area, p.Seconds, string(seeds), p.Runs, p.RNG, p.DataSHA256, p.Version}}
	})
}

// Curves returns a row for each seed of each point, with the spread of the
// seeds so far. It is what curves.csv holds.
func (r *Results) Curves() *table.Table {
	return r.table(true, []string{"k", "seed", "spread", "stderr"}, func(p Point) (rows [][]any) {
		for i, label := range p.Seeds {
			rows = append(rows, []any{i + 1, label, p.Curve[i], p.StdErr[i]})
		}
		return rows
	})
}

// String returns the table as text.
func (r *Results) String() string { return r.Table().String() }

// table puts the columns that place a point before the given ones.
func (r *Results) table(allParameters bool, columns []string, rows func(Point) [][]any) *table.Table {
	has := map[string]parameterSet{}
	shown := parameterSet{allParameters, allParameters, allParameters}
	for _, p := range r.Points {
		if _, ok := has[p.Process]; !ok {
			set := parametersOf(p.Process)
			has[p.Process], shown = set, shown.union(set)
		}
	}
	t := table.New("", slices.Concat(
		[]string{"data", "process"}, only(shown.beta, "beta"), []string{"steps"}, only(shown.gamma, "gamma"), only(shown.theta, "theta"),
		[]string{"algorithm", "replicate"}, columns)...)
	for _, name := range slices.Concat(only(shown.beta, "beta"), only(shown.gamma, "gamma"), only(shown.theta, "theta")) {
		t.Format("%g", name)
	}
	for _, p := range r.Points {
		parameter := func(shown, has bool, value any) []any {
			if !has {
				value = nil
			}
			return only(shown, value)
		}
		own := has[p.Process]
		place := slices.Concat(
			[]any{p.Data, p.Process}, parameter(shown.beta, own.beta, p.Beta), []any{p.Steps},
			parameter(shown.gamma, own.gamma, p.Gamma), parameter(shown.theta, own.theta, p.Theta), []any{p.Algorithm, p.Replicate})
		for _, row := range rows(p) {
			t.Add(slices.Concat(place, row)...)
		}
	}
	for _, note := range r.Notes {
		t.Note(note)
	}
	if r.Missing > 0 {
		t.Note(fmt.Sprintf("The sweep is unfinished: %d of its points are missing.", r.Missing))
	}
	return t
}

func only[T any](when bool, value T) []T {
	if when {
		return []T{value}
	}
	return nil
}
