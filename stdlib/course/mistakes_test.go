package course

import (
	"maps"
	"reflect"
	"slices"
	"strings"
	"testing"
)

// namedBy maps each mistake in answers that has its own hint to some words of that hint.
// Every other mistake must get its exercise's general hint.
var namedBy = map[string]map[string]string{
	"largest": {
		"never raises the bar": "beats the first score", "returns the score": "Return its position",
		"starts from 0": "every score is below 0", "takes the last of a tie": "In a tie",
	},
	"hyperdegree": {"compares positions": "in h.Members(e) for", "stops at the first": "never counts beyond 1"},
	"degree": {
		"always takes 1 away": "nothing to subtract", "counts itself": "not its own neighbour", "counts meetings": "still one neighbour",
		"takes the member's position": "in h.Members(e) for", "takes the position": "in h.Hyperedges(v) for",
	},
	"shared": {"compares positions": "in h.Members(e) for", "either": "must hold both", "whether, not how often": "whether they ever meet"},
	"chance": {
		"divides by 0": "before you divide", "divides ints": "two ints", "forgets the coin": "must succeed too",
		"goes everywhere": "only one of its hyperedges", "v picks": "It is u that picks",
	},
	"step": {
		"always the first": "its first hyperedge", "coin upside down": "1-beta", "everyone spreads": "every node spreads",
		"forgets the infected": "Start from a copy", "goes everywhere": "all its hyperedges", "in place": "wait for the next",
		"one coin": "not one for the whole", "overwrites a hit": "must not undo", "takes the position": "in h.Members(e) for",
		"takes the random position": "edges[position]", "tries each node with its own chance": "tried independently",
	},
	"standardError": {"divides by n": "by n-1", "no root": "not by n", "of one run": "standard deviation", "variance": "divides s²"},
	"runsNeeded":    {"adds 1": "1 too many", "linear": "four times", "rounds": "Round up", "rounds down": "Round up"},
	"audience":      {"adds up": "counts twice", "forgets the seeds": "count too", "takes the position": "in seeds for"},
	"singleDiscount": {
		"by what is shared": "each shared hyperedge", "no discount": "no score ever fell",
		"starts from hyperdegrees": "the hyperdegrees", "takes the position": "in h.Neighbours(v) for",
	},
	"gain":       {"alone": "worth alone", "backwards": "sign", "takes nothing away": "whole seed set"},
	"greedy":     {"alone": "best alone", "with the last seed only": "last seed only"},
	"bruteForce": {"never raises the bar": "last seed set", "stops at the first": "first seed set"},
	"lazyGreedy": {"keeps values, not gains": "best alone", "never refreshes": "best alone"},
	"separateGains": {
		"alone": "worth alone", "keeps each node": "add together", "takes nothing away": "whole seed set", "takes the position": "in others for",
	},
	"guarantee": {"always k rounds": "after k rounds", "divides ints": "two ints", "of the first gap": "first gap", "returns the gap": "may remain"},
	"sources": {
		"crosses two arrows in a step": "two arrows", "forgets the target": "target counts too",
		"overwrites the deadline": "overwrite", "overwrites all but the target's": "overwrite",
	},
	"estimate":      {"counts a set twice": "still one set", "divides ints": "two ints", "forgets n": "There are n nodes"},
	"cover":         {"keeps the sets": "in the most sets", "minds the last seed only": "last seed only"},
	"ceiling":       {"all": "only k members", "does not sort": "Sort the gains", "forgets the value": "Add the gains", "the smallest": "smallest gains"},
	"cascadeChance": {"adds up": "do not add up"},
	"activate": {
		"forgets the active": "stays active", "in place": "only in the next", "rounds down": "rounds the threshold down",
		"takes the position": "in h.Members(e) for", "wants more": ">=, not >",
	},
	"synergy":     {"starts from 0": "not from 0"},
	"groupChance": {"adds up": "do not add up", "escapes": "chance that v escapes.", "one member is enough": "Both other members", "one rate": "not with beta"},
	"drift":       {"infects the infected": "not infected", "no recovery": "that recover", "one member is enough": "two infected members"},
	"tippingPoint": {
		"forgets the pairs": "With lambda above 1", "returns a negative share": "both roots",
		"takes a negative's root": "no roots", "the larger root": "larger root",
	},
	"criticalMass": {"the last that fails": "does not take off"},
	"friendDegree": {
		"divides by n": "number of entries", "divides ints": "two ints", "hyperdegrees": "the hyperdegrees",
		"takes the position": "in h.Neighbours(v) for", "the mean degree": "mean degree of a node",
	},
	"herdImmunity": {"goes below 0": "below 0", "the other share": "without the vaccine"},
	"outbreakSize": {
		"forgets the source": "source counts", "no vaccine": "no effect", "one step": "after one step",
		"passes through": "passes through", "takes the position": "in h.Neighbours(v) for",
	},
	"detectionTime": {"caps at steps": "counts as steps+1", "takes -1 for a step": "not a step", "takes the position": "in sentinels for"},
}

// firstVerdict returns the verdict on f before any mistake has been confirmed, which has the general hint.
func firstVerdict(t *testing.T, name string, f any) *Verdict {
	first := &trial{ctx: t.Context(), verdict: &Verdict{}}
	first.run(exercises[name], reflect.ValueOf(f))
	return first.verdict
}

func TestEveryPlausibleMistakeFailsOnASmallCaseWithItsOwnHint(t *testing.T) {
	for _, name := range exerciseNames() {
		if testing.Short() && isContest(name) {
			continue
		}
		mistakes := map[string]bool{}
		if v := Check(t.Context(), name, answers[name](func(mistake string) bool { mistakes[mistake] = true; return false })); !v.Passed {
			t.Errorf("the right answer: %v", v)
		}
		if len(mistakes) < 3 || slices.ContainsFunc(slices.Collect(maps.Keys(namedBy[name])), func(mistake string) bool { return !mistakes[mistake] }) {
			t.Errorf("%s has only the mistakes %v", name, mistakes)
		}
		for _, mistake := range slices.Sorted(maps.Keys(mistakes)) {
			v := Check(t.Context(), name, wrongAnswer(name, mistake))
			judgesWork := mistake == "not lazy" // which only a large case can show
			if v.Passed || v.hint == "" || strings.Contains(v.finding, "panic") || len(v.example.code()) > 300 && !judgesWork {
				t.Errorf("%s, %s: %v", name, mistake, v)
			}
			if isContest(name) {
				continue
			}
			words, named := namedBy[name][mistake]
			if general := firstVerdict(t, name, wrongAnswer(name, mistake)).hint; named == (v.hint == general) || !strings.Contains(v.hint, words) {
				t.Errorf("%s, %s: the hint is %q", name, mistake, v.hint)
			}
		}
	}
}

// If a known mistake explains only some of an answer's results, the answer has a different fault, and the hint must not name that mistake.
func TestAMistakeThatFitsOnlySomeCasesIsNotNamed(t *testing.T) {
	for name, mistakes := range namedBy {
		if name == "step" {
			continue // its cases are judged over many calls
		}
		for mistake := range mistakes {
			right, wrong := reflect.ValueOf(rightAnswer(name)), reflect.ValueOf(wrongAnswer(name, mistake))
			v := firstVerdict(t, name, wrong.Interface())
			// In both runs of the checker, it has the mistake up to the first case that shows it, and no further.
			calls := 0
			once := reflect.MakeFunc(right.Type(), func(arguments []reflect.Value) []reflect.Value {
				calls++
				return pick(calls <= 2*v.cases, wrong, right).Call(arguments)
			})
			if got := Check(t.Context(), name, once.Interface()); got.Passed || got.hint != v.hint {
				t.Errorf("%s, %s: %v", name, mistake, got)
			}
		}
	}
}

func TestAConstantIsNoKnownMistake(t *testing.T) {
	for name := range namedBy {
		signature := exercises[name].signature
		for _, constant := range []int{-1, 0, 1, 2} {
			if !reflect.ValueOf(constant).CanConvert(signature.Out(0)) {
				continue
			}
			f := reflect.MakeFunc(signature, func([]reflect.Value) []reflect.Value {
				return []reflect.Value{reflect.ValueOf(constant).Convert(signature.Out(0))}
			}).Interface()
			if v := Check(t.Context(), name, f); v.Passed || v.hint != firstVerdict(t, name, f).hint {
				t.Errorf("always %d: %v", constant, v)
			}
		}
	}
}

func TestTheKernelsWarningIsTheHintOfAWrongAnswerOnly(t *testing.T) {
	ctx := WithWarnings(t.Context(), map[string]string{"degree": "Mind line 3."})
	if v := Check(ctx, "degree", wrongAnswer("degree", "counts itself")); v.hint != "Mind line 3." {
		t.Error(v)
	}
	crash := Check(ctx, "degree", func(h graph, v int) int { return h.Neighbours(v)[0] })
	if !strings.HasPrefix(crash.hint, "A slice of length n") || !strings.HasSuffix(crash.hint, "Mind line 3.") {
		t.Error(crash)
	}
	for _, v := range []*Verdict{Check(ctx, "degree", rightAnswer("degree")), Check(ctx, "shared", wrongAnswer("shared", "either"))} {
		if strings.Contains(v.String(), "Mind") {
			t.Error(v)
		}
	}
}
