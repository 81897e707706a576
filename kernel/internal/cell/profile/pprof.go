package profile

import (
	"bytes"
	"math"

	pprof "github.com/google/pprof/profile"

	"hyperseed/engine/support/atomicfile"
)

// Save writes the profile for go tool pprof. The functions have the same names as in the report.
func (p *Profile) Save(path string) error {
	p.mu.Lock()
	defer p.mu.Unlock()
	// The mapping says that the names are complete. Otherwise pprof would look for a binary to read them from.
	mapping := &pprof.Mapping{ID: 1, HasFunctions: true, HasFilenames: true, HasLineNumbers: true, HasInlineFrames: true}
	wall := &pprof.ValueType{Type: "wall", Unit: "nanoseconds"}
	out := &pprof.Profile{SampleType: []*pprof.ValueType{wall}, PeriodType: wall, Period: 1, DurationNanos: p.wall.Nanoseconds(), Mapping: []*pprof.Mapping{mapping}}
	out.Comments = []string{p.precision()}

	rows := append(p.rows(), &row{function: lostCallers.function})
	names := namesOf(rows)
	functions := map[function]*pprof.Function{}
	for _, r := range rows {
		f := r.function
		// SystemName stays empty, or pprof would take a name with brackets for one of C++, and shorten it.
		saved := &pprof.Function{ID: uint64(len(functions) + 1), Name: names[f], StartLine: int64(f.line)}
		if f.source != nil {
			saved.Filename = f.source.Name
		}
		functions[f], out.Function = saved, append(out.Function, saved)
	}
	locations := map[frame]*pprof.Location{}
	p.eachStack(func(s stack, seconds float64) {
		sample := &pprof.Sample{Value: []int64{int64(math.Round(seconds * 1e9))}}
		for _, f := range s {
			if locations[f] == nil {
				locations[f] = &pprof.Location{ID: uint64(len(locations) + 1), Mapping: mapping, Line: []pprof.Line{{Function: functions[f.function], Line: int64(f.at)}}}
				out.Location = append(out.Location, locations[f])
			}
			sample.Location = append(sample.Location, locations[f])
		}
		out.Sample = append(out.Sample, sample)
	})
	var file bytes.Buffer
	if err := out.Write(&file); err != nil {
		return err
	}
	return atomicfile.Write(path, file.Bytes())
}
