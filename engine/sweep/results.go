package sweep

import (
	"fmt"
	"slices"
	"strings"

	"hyperseed/engine/internal/paired"
	"hyperseed/engine/seed"
	"hyperseed/engine/support/note"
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
	// Parameters holds every parameter of the process, by name. Numbers have the type float64.
	// If the hyperedges have their own probabilities, β is the text "from the data", and the field Beta is 0.
	// If Steps is spread.Unlimited, T is the text "unlimited".
	Parameters map[string]any `json:"parameters,omitempty"`

	Seeds   []string  `json:"seeds"`   // the labels of the seeds, in the order in which they were picked
	Curve   []float64 `json:"curve"`   // element i is the spread of the first i+1 seeds
	StdErr  []float64 `json:"stderr"`  // the standard error of each element of Curve
	Area    float64   `json:"area"`    // the area under Curve, by the trapezoidal rule
	Seconds float64   `json:"seconds"` // the time taken to choose the seeds; other points may have run at the same time

	Outcomes  []float64 `json:"outcomes,omitempty"`  // in a benchmark, the number of nodes that the seeds reached in each run
	Guarantee float64   `json:"guarantee,omitempty"` // with Certify, the proven share of the optimum

	Runs       int    `json:"runs"`
	RNG        uint64 `json:"rng"`         // the random seed of the generator, the algorithm and the runs
	DataSHA256 string `json:"data_sha256"` // the hash of the labels, the hyperedges and the features that count
	Version    string `json:"version"`     // the version of hyperseed
	// These are the hashes of the user's files that define the algorithm and the process. They are empty for built-in ones.
	AlgorithmSHA256 string `json:"algorithm_sha256,omitempty"`
	ProcessSHA256   string `json:"process_sha256,omitempty"`

	// AlgorithmParameters holds this algorithm's values of the parameters that the plan sets for any algorithm.
	// Numbers have the type float64. The field Algorithm shows only the values that differ from the defaults.
	AlgorithmParameters map[string]any `json:"algorithm_parameters,omitempty"`
	// Aggregate says that the data is timed, and that the algorithm ignored the times: see [seed.UsesAggregate].
	Aggregate bool `json:"aggregate,omitempty"`
	// Notes say which directions, times and probabilities of the data count, and which are not used.
	// They also say if the search of the algorithm was cut short.
	Notes []string `json:"-"`

	// Budget or Reach is the limit of the plan's goal, if it has one. Cost is then the cost of the seeds, or their number if there are no costs.
	Budget float64 `json:"budget,omitempty"`
	Reach  float64 `json:"reach,omitempty"`
	Cost   float64 `json:"cost,omitempty"`
	// Generator has drawn the hypergraph. Its Model is empty for any other data.
	Generator Generator `json:"generator,omitzero"`

	// Random says that another replicate may get other seeds on the same hypergraph.
	Random bool `json:"random,omitempty"`
	// Unrepeatable says that the algorithm gave different seeds in two calls with the same random seed.
	Unrepeatable bool `json:"unrepeatable,omitempty"`
	// Interpreted says that Seconds includes the time of interpreted code.
	Interpreted bool `json:"interpreted,omitempty"`
	// MadeElsewhere says that the seeds come from a list in a CSV file. The point then has no time.
	MadeElsewhere bool `json:"made_elsewhere,omitempty"`

	// In a benchmark, the algorithm is called several times. Times holds the seconds of each call, and
	// Seconds is their median. CPUSeconds is the median of the processor time, and Machine describes the computer.
	Times      []float64 `json:"times,omitempty"`
	CPUSeconds float64   `json:"cpu_seconds,omitempty"`
	Machine    string    `json:"machine,omitempty"`

	// Replicates is set only by package benchmark, in which one point stands for this many replicates. If the algorithm is
	// random or the hypergraph is generated, Draws has an element for each of them. Seeds then belongs to the
	// first draw. Curve, Cost, Guarantee and Outcomes are means, and StdErr covers the variation between the draws.
	Replicates int    `json:"replicates,omitempty"`
	Draws      []Draw `json:"draws,omitempty"`
}

// A Draw is the result of one replicate. Its fields mean the same as those of a [Point].
type Draw struct {
	RNG        uint64    `json:"rng"`
	DataSHA256 string    `json:"data_sha256"`
	Seeds      []string  `json:"seeds"`
	Curve      []float64 `json:"curve"`
	StdErr     []float64 `json:"stderr"`
	Cost       float64   `json:"cost,omitempty"`
	Guarantee  float64   `json:"guarantee,omitempty"`

	_ struct{}
}

// Spread returns the spread of all the seeds.
func (d Draw) Spread() float64 { return last(d.Curve) }

// draws returns the point's Draws, or else the point itself as its only draw.
func (p Point) draws() []Draw {
	if len(p.Draws) > 0 {
		return p.Draws
	}
	return []Draw{{RNG: p.RNG, DataSHA256: p.DataSHA256, Seeds: p.Seeds, Curve: p.Curve, StdErr: p.StdErr, Cost: p.Cost, Guarantee: p.Guarantee}}
}

// Spread returns the spread of all the seeds.
func (p Point) Spread() float64 { return last(p.Curve) }

func last(values []float64) float64 { return values[len(values)-1] }

// Results are the points of a sweep, in the order of its grid.
type Results struct {
	Points  []Point
	Missing int      // how many points are yet to be computed
	Notes   []string // how each file was read, and whatever else a reader must know
}

// Where returns the points for which keep is true.
func (r *Results) Where(keep func(Point) bool) *Results {
	return &Results{slices.DeleteFunc(slices.Clone(r.Points), func(p Point) bool { return !keep(p) }), r.Missing, r.Notes}
}

// Replicates returns the results with a point for each of the Draws, in place of each point that averages over replicates.
func (r *Results) Replicates() *Results {
	single := &Results{Missing: r.Missing, Notes: r.Notes}
	for _, p := range r.Points {
		for i, d := range p.draws() {
			q := p
			q.Replicate, q.RNG, q.DataSHA256, q.Seeds, q.Curve, q.StdErr = p.Replicate+i, d.RNG, d.DataSHA256, d.Seeds, d.Curve, d.StdErr
			q.Area, q.Cost, q.Guarantee, q.Replicates, q.Draws = paired.Area(d.Curve), d.Cost, d.Guarantee, 0, nil
			if len(p.Draws) > 0 {
				q.Outcomes = nil // the point has only their means
			}
			single.Points = append(single.Points, q)
		}
	}
	return single
}

// String returns the table as text.
func (r *Results) String() string { return r.Table().String() }

// versions returns the versions of hyperseed that computed the points, each once.
func (r *Results) versions() (all []string) {
	for _, p := range r.Points {
		if !slices.Contains(all, p.Version) {
			all = append(all, p.Version)
		}
	}
	return all
}

func resultsOf(records []record, notes []string, dataNotes map[string][]string) *Results {
	results := &Results{Notes: slices.Clone(notes)}
	addNote := func(text string, args ...any) {
		if text = fmt.Sprintf(text, args...); !slices.Contains(results.Notes, text) {
			results.Notes = append(results.Notes, text)
		}
	}
	unrepeatable := unrepeatableAmong(records)
	for _, r := range records {
		r.Unrepeatable = r.Unrepeatable || unrepeatable[r.Algorithm]
		if r.Warning != "" {
			addNote("%s, %s: %s", r.Data, r.Process, r.Warning)
		}
		if r.Refusal != "" {
			addNote("%s has no result on %s: %s.", r.Algorithm, refusedData(records, r), r.Refusal)
			continue
		}
		if r.Aggregate {
			addNote("%s", note.Aggregate)
		}
		if r.Unrepeatable {
			addNote("%s", note.DoesNotRepeat(r.Algorithm))
		}
		r.Parameters, r.Notes = r.parameters(), slices.Clone(dataNotes[r.Data])
		for _, text := range r.AlgorithmNotes {
			if text = note.About(r.Algorithm, text); text == note.ChosenTogether {
				addNote("%s", text)
				continue
			}
			addNote("%s, %s: %s", r.Data, r.Process, text)
			r.Notes = append(r.Notes, text)
		}
		results.Points = append(results.Points, r.Point)
	}
	if versions := results.versions(); len(versions) > 1 {
		addNote("Versions are mixed: the points come from hyperseed %s, whose numbers may differ. Each row of results.csv names its version.", strings.Join(versions, " and "))
	}
	return results
}

// unrepeatableAmong finds the users' algorithms that picked different seeds in two equal calls. For an
// algorithm that takes no random seed, two replicates on one hypergraph are such calls too.
func unrepeatableAmong(records []record) map[string]bool {
	found, firstSeeds := map[string]bool{}, map[string][]string{}
	for _, r := range records {
		if r.Unrepeatable {
			found[r.Algorithm] = true
		}
		if r.Random || r.Refusal != "" || found[r.Algorithm] {
			continue
		}
		call := fmt.Sprintln(r.Algorithm, r.Data, r.DataSHA256, r.Process, r.parameters(), r.Budget, r.Reach, r.Version)
		if r.Replicate == 1 {
			firstSeeds[call] = r.Seeds
		} else if seeds, seen := firstSeeds[call]; seen && !slices.Equal(seeds, r.Seeds) {
			_, notBuiltIn := seed.ByName(r.Algorithm) // released versions did not record which algorithms are random
			found[r.Algorithm] = r.AlgorithmSHA256 != "" || notBuiltIn != nil
		}
	}
	return found
}

// refusedData lists all the data on which the algorithm of a refused point gave the same reason.
func refusedData(records []record, refused record) string {
	var names []string
	for _, r := range records {
		if r.Refusal == refused.Refusal && r.Algorithm == refused.Algorithm && !slices.Contains(names, r.Data) {
			names = append(names, r.Data)
		}
	}
	return strings.Join(names, ", ")
}

// only returns the values if the condition holds, and otherwise nil.
func only[T any](when bool, values ...T) []T {
	if when {
		return values
	}
	return nil
}
