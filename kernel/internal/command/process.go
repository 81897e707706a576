package command

import (
	"fmt"
	"math"
	"strconv"
	"strings"

	"hyperseed/engine/spread"
)

// processFlags choose the spreading process and the random seed.
type processFlags struct {
	Process string  `group:"The process:" default:"contact" help:"One of contact, reactive, sir, cascade, threshold."`
	Beta    float64 `group:"The process:" default:"0.01" help:"β, the chance that one contact infects."`
	Steps   int     `group:"The process:" default:"25" help:"T, the number of steps."`
	Gamma   float64 `group:"The process:" default:"0.1" help:"γ, the chance of recovery in a step of sir."`
	Theta   float64 `group:"The process:" default:"0.5" help:"θ, the share of a hyperedge that sets it off in threshold."`
	RNG     uint64  `group:"The process:" default:"0" name:"rng" help:"The random seed. One seed gives the same numbers on any number of cores."`
}

func (f *processFlags) process() (spread.Process, error) {
	process, err := spread.ByName(f.Process, spread.Parameters{Beta: f.Beta, Steps: f.Steps, Gamma: f.Gamma, Theta: f.Theta})
	if err != nil {
		return nil, err
	}
	taken := process.Parameters()
	for _, flag := range []struct {
		name         string
		given, taken float64
	}{{"beta", f.Beta, taken.Beta}, {"gamma", f.Gamma, taken.Gamma}, {"theta", f.Theta, taken.Theta}} {
		if flag.given != flag.taken {
			remark("warning: --%s has no effect on the process %s", flag.name, process.Name())
		}
	}
	return process, nil
}

// setting is the part of a JSON result that says what was simulated.
type setting struct {
	Process string `json:"process"`
	RNG     uint64 `json:"rng"`
}

// runsFlag is apart from the engine's option, in which 0 means 500.
type runsFlag struct {
	Runs int `default:"500" help:"How many runs to average."`
}

func (f runsFlag) options(rng uint64) (spread.Options, error) {
	if f.Runs < 1 {
		return spread.Options{}, fmt.Errorf("--runs must be at least 1, not %d", f.Runs)
	}
	return spread.Options{Runs: f.Runs, RNG: rng}, nil
}

// choiceFlags belong to the commands that run algorithms.
type choiceFlags struct {
	K      int      `short:"k" name:"k" default:"25" help:"How many seeds to pick."`
	Memory byteSize `default:"1GiB" help:"The most memory for the samples of greedy and of a certificate, such as 500MB."`
}

// A byteSize is a flag such as 500MB or 2GiB.
type byteSize int64

// UnmarshalText implements encoding.TextUnmarshaler.
func (b *byteSize) UnmarshalText(text []byte) error {
	digits := strings.TrimRight(string(text), "KMGTkmgtiBb ")
	unit, known := map[string]float64{
		"": 1, "b": 1, "kb": 1e3, "mb": 1e6, "gb": 1e9, "tb": 1e12,
		"k": 1 << 10, "m": 1 << 20, "g": 1 << 30, "t": 1 << 40, "kib": 1 << 10, "mib": 1 << 20, "gib": 1 << 30, "tib": 1 << 40,
	}[strings.ToLower(strings.TrimSpace(string(text[len(digits):])))]
	n, err := strconv.ParseFloat(digits, 64)
	if bytes := n * unit; known && err == nil && bytes >= 1 && bytes < math.MaxInt64 {
		*b = byteSize(bytes)
		return nil
	}
	return fmt.Errorf("%q is not a size such as 500MB or 2GiB", text)
}
