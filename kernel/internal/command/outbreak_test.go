package command

import (
	"os"
	"slices"
	"testing"
)

type outbreakResult struct {
	Chosen                                  []string
	Before, After, Detected, Time, Infected float64
	Cost, Guarantee, Upper                  float64
	Algorithms                              []struct {
		Name   string
		Chosen []string
		Curve  []float64
	}
}

// onAChain moves to a new folder with the chain a – b – c – {d, e, f}. It returns a function that gives
// the arguments of a command, for an outbreak that starts at a and surely takes one hyperedge in each step.
func onAChain(t *testing.T) func(command string, flags ...string) []string {
	t.Chdir(t.TempDir())
	writeFile(t, ".", "chain.txt", "a b\nb c\nc d e f\n")
	return func(command string, flags ...string) []string {
		return slices.Concat([]string{command, "chain.txt", "--process", "cascade", "--beta", "1", "--steps", "3", "--seeds", "a", "--runs", "10", "--effort", "0.05"}, flags)
	}
}

func TestProtect(t *testing.T) {
	args := onAChain(t)
	writeFile(t, ".", "costs.csv", "a,1\nb,5\nc,2\nd,1\ne,1\nf,1\n")
	writeFile(t, ".", "hyperedge-costs.csv", "0,5\n1,5\n2,2\n")
	for _, c := range []struct {
		flags, chosen []string
		after, cost   float64
	}{
		{[]string{"-k", "1"}, []string{"b"}, 1, 0},
		{[]string{"-k", "1", "--exclude", "b"}, []string{"c"}, 2, 0},
		{[]string{"--costs", "costs.csv", "--budget", "2"}, []string{"c"}, 2, 2},
		{[]string{"-k", "1", "--hyperedges"}, []string{"0"}, 1, 0},
		{[]string{"-k", "1", "--hyperedges", "--candidates", "1,2"}, []string{"1"}, 2, 0},
		{[]string{"--hyperedges", "--costs", "hyperedge-costs.csv", "--budget", "4"}, []string{"2"}, 3, 2},
	} {
		if got := asJSON[outbreakResult](t, args("protect", c.flags...)...); !slices.Equal(got.Chosen, c.chosen) || got.Before != 6 || got.After != c.after || got.Cost != c.cost {
			t.Errorf("%q: got %+v", c.flags, got)
		}
	}

	compared := asJSON[outbreakResult](t, args("protect", "-k", "1", "--hyperedges", "-a", "greedy,size")...).Algorithms
	if len(compared) != 2 || compared[1].Name != "size" || !slices.Equal(compared[1].Chosen, []string{"2"}) || !slices.Equal(compared[1].Curve, []float64{6, 3}) {
		t.Errorf("got %+v", compared)
	}
	text, _ := succeed(t, args("protect", "-k", "2", "--baselines", "--figure", "saving.svg")...)
	mentions(t, text, "Nodes to vaccinate", "There is no certificate", "Hypercore")
	if info, err := os.Stat("saving.svg"); err != nil || info.Size() == 0 {
		t.Errorf("the figure: %v", err)
	}
}

func TestSentinels(t *testing.T) {
	args := onAChain(t)
	got := asJSON[outbreakResult](t, args("sentinels", "-k", "1", "--objective", "infected", "--exclude", "b", "--certify")...)
	if !slices.Equal(got.Chosen, []string{"c"}) || got.Detected != 1 || got.Time != 2 || got.Infected != 2 || got.Upper < 4 || got.Guarantee < 0.85 {
		t.Errorf("got %+v", got)
	}
}

func TestMistakesInTheFlagsOfAnOutbreak(t *testing.T) {
	args := onAChain(t)
	for want, flags := range map[string][]string{
		"k is 0":                         {"-k", "0"},
		"only 5 nodes may be chosen":     {"-k", "6"},
		"--costs needs --budget, in":     {"--costs", "c"},
		"--budget needs --costs":         {"--budget", "3"},
		"only one of -k and --budget":    {"-k", "2", "--budget", "3", "--costs", "c"},
		`--seeds: unknown node "z"`:      {"-k", "1", "--seeds", "z"},
		"takes no parameters after":      {"-k", "1", "-a", "greedy:runs=5"},
		"--figure needs a file name":     {"-k", "1", "--figure", "saving.doc"},
		"the name own needs --with":      {"-k", "1", "-a", "own"},
		`--candidates: unknown node "z"`: {"-k", "1", "--candidates", "z"},
	} {
		for _, command := range []string{"protect", "sentinels"} {
			mentions(t, refused(t, args(command, flags...)...), want)
		}
	}
}
