package seed

import (
	"embed"
	"reflect"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/internal/check"
	"hyperseed/engine/internal/param"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/suggest"
)

// Options is the optional last argument of [ByName]. Each field goes to the
// random algorithms that have a field of that name.
type Options struct {
	RNG    uint64 // the random seed
	Memory int64  // the most bytes that samples may take; 0 means 1 GiB
}

// A listing is a line of the catalogue.
type listing struct {
	Algorithm
	citation string // a key in citations.bib
	// baselineFor reports whether the algorithm is a baseline for processes that use hyperedges in this way.
	baselineFor  func(spread.HyperedgeUse) bool
	unlisted     bool // known to ByName, but not among Names
	simulates    bool // it makes many runs of the process
	forOutbreaks bool // it is a baseline of package outbreak, and gives Greedy's search no start
}

func always(spread.HyperedgeUse) bool { return true }
func never(spread.HyperedgeUse) bool  { return false }

func oneHyperedge(use spread.HyperedgeUse) bool { return use == spread.OneHyperedge }

func independentContacts(use spread.HyperedgeUse) bool {
	return use == spread.OneHyperedge || use == spread.AllHyperedges
}

func thresholds(use spread.HyperedgeUse) bool {
	return use == spread.HyperedgeThreshold || use == spread.TwoThresholds
}

// Users' papers cite these keys, so a key stays even if its entry has since gained other authors or another year.
const xie, wu = "xie2022influence", "canlab2025adaptive"

// paperHeuristics is the number of algorithms in the paper's Table 2. The catalogue starts with them, and then Greedy.
const paperHeuristics = 7

// catalogue lists the built-in algorithms.
var catalogue = []listing{
	{Algorithm: HDD{}, citation: xie, baselineFor: always},
	{Algorithm: HSD{}, citation: xie, baselineFor: always},
	{Algorithm: HRIS{}, citation: xie, baselineFor: independentContacts},
	{Algorithm: HCI{Radius: 1}, citation: xie, baselineFor: always},
	{Algorithm: HCI{Radius: 2}, citation: xie, baselineFor: always},
	{Algorithm: HDegree{}, citation: xie, baselineFor: always},
	{Algorithm: Degree{}, baselineFor: always},
	{Algorithm: Greedy{}, citation: xie, baselineFor: always},
	{Algorithm: HDD{Printed: true}, citation: xie, baselineFor: never},
	{Algorithm: HSD{Printed: true}, citation: xie, baselineFor: never},
	{Algorithm: HCI{Radius: 2, Printed: true}, citation: xie, baselineFor: never},
	{Algorithm: Overlap{}, citation: "hyperseed", baselineFor: oneHyperedge},
	{Algorithm: Random{}, baselineFor: always},
	{Algorithm: HEDV{}, citation: "wang2024hedv", baselineFor: oneHyperedge},
	{Algorithm: MHPD{}, citation: "wang2024mhpd", baselineFor: independentContacts},
	{Algorithm: HACE{}, citation: wu, baselineFor: oneHyperedge},
	{Algorithm: HCLI{}, citation: wu, baselineFor: oneHyperedge},
	{Algorithm: MIE{}, citation: "gong2024multihop", baselineFor: oneHyperedge, simulates: true},
	{Algorithm: MIE{Hops: 2}, citation: "gong2024multihop", baselineFor: never, unlisted: true, simulates: true},
	{Algorithm: HyperIMRank{}, citation: "ma2022hyperimrank", baselineFor: always},
	{Algorithm: HCITM{Order: 1}, citation: "zhang2023threshold", baselineFor: thresholds},
	{Algorithm: HCITM{Order: 2}, citation: "zhang2023threshold", baselineFor: thresholds},
	{Algorithm: Hypercore{}, citation: "mancastroppa2023hypercores", baselineFor: always},
	{Algorithm: Hypercore{Frequency: true}, citation: "mancastroppa2023hypercores", baselineFor: never, unlisted: true},
	{Algorithm: PageRank{}, citation: "page1999pagerank", baselineFor: always},
	{Algorithm: Acquaintance{}, citation: "cohen2003immunization", baselineFor: never, forOutbreaks: true},
	{Algorithm: AdaptiveHDegree{}, baselineFor: never, forOutbreaks: true},
}

// isBuiltIn reports whether an algorithm runs the code of a listing, under any name and with any parameters.
func isBuiltIn(algorithm Algorithm) bool {
	actual := reflect.TypeOf(variantOf(algorithm).inner)
	return slices.ContainsFunc(catalogue, func(entry listing) bool {
		listed := reflect.TypeOf(entry.Algorithm)
		return actual == listed || actual == reflect.PointerTo(listed)
	})
}

// Paper returns the paper's eight algorithms: the [PaperHeuristics], and then Greedy.
func Paper() []Algorithm {
	var algorithms []Algorithm
	for _, entry := range catalogue[:paperHeuristics+1] {
		algorithms = append(algorithms, entry.Algorithm)
	}
	return algorithms
}

// PaperHeuristics returns the seven algorithms of the paper's Table 2, in that order.
func PaperHeuristics() []Algorithm { return slices.Clip(Paper()[:paperHeuristics]) }

// Names returns the names of the built-in algorithms, in lower case.
func Names() []string {
	var names []string
	for _, entry := range catalogue {
		if !entry.unlisted {
			names = append(names, strings.ToLower(entry.Name()))
		}
	}
	return names
}

// Baselines returns the names of the algorithms that a new algorithm for the process should be compared with. These are
// the algorithms that look only at the structure, and those that were made for the way in which the process
// uses hyperedges, as its [spread.Traits] say. The others run too, with the β or θ of the process, or else with the default.
func Baselines(process spread.Process) []string {
	var names []string
	for _, algorithm := range baselinesOf(process) {
		names = append(names, strings.ToLower(algorithm.Name()))
	}
	return names
}

func baselinesOf(process spread.Process) []Algorithm {
	use := spread.TraitsOf(process).Hyperedges
	var algorithms []Algorithm
	for _, entry := range catalogue {
		if entry.baselineFor(use) {
			algorithms = append(algorithms, entry.Algorithm)
		}
	}
	return algorithms
}

// aliases turns the other names of algorithms into those of the catalogue, with parameters.
var aliases = []struct {
	pattern *regexp.Regexp
	meaning string
}{
	{regexp.MustCompile(`^hadp$`), "hdd"},
	{regexp.MustCompile(`^hsdp$`), "hsd"},
	{regexp.MustCompile(`^mie1$`), "mie"},
	{regexp.MustCompile(`^(h-ci|hci-tm)$`), "${1}1"},
	{regexp.MustCompile(`^h-ci([1-9][0-9]{0,8})$`), "h-ci1:radius=$1"},
	{regexp.MustCompile(`^h-ci([1-9][0-9]{0,8})-printed$`), "h-ci2-printed:radius=$1"},
	{regexp.MustCompile(`^mhpd([1-9][0-9]{0,8})$`), "mhpd:rounds=$1"},
}

// lookUp returns the listing for a name or an alias, and the parameters that follow the name.
func lookUp(text string) (entry listing, values map[string]any, err error) {
	name, values, err := param.Parse(text, nil)
	if err != nil {
		return listing{}, nil, err
	}
	key := strings.ToLower(name)
	for _, alias := range aliases {
		if alias.pattern.MatchString(key) {
			key = alias.pattern.ReplaceAllString(key, alias.meaning)
			break
		}
	}
	key, inAlias, _ := param.Parse(key, nil)
	i := slices.IndexFunc(catalogue, func(entry listing) bool { return strings.EqualFold(key, entry.Name()) })
	if i < 0 {
		return listing{}, nil, fault.Argumentf("unknown algorithm %q: %s", name, suggest.Hint(name, Names()))
	}
	entry = catalogue[i]
	entry.Algorithm, err = param.With(entry.Algorithm, inAlias)
	return entry, values, err
}

// ByName returns the built-in algorithm with one of [Names], in any letter case. Parameters
// may follow the name, as in "h-ris:samples=1000" or "greedy:runs=100,method=worlds". They are set as by [With].
//
// Some names hold a parameter: "h-ci3" is "h-ci:radius=3", "mhpd2" is "mhpd:rounds=2", "mie2" is "mie:hops=2", and
// "hypercore-frequency" is "hypercore:frequency=true". "hadp" and "hsdp" are other names for HDD and HSD.
func ByName(name string, options ...Options) (Algorithm, error) {
	o, err := check.One(options)
	if err != nil {
		return nil, err
	}
	entry, values, err := lookUp(name)
	if err != nil {
		return nil, err
	}
	algorithm := entry.Algorithm
	if abilitiesOf(algorithm).random {
		common := map[string]any{param.RNG: o.RNG, param.Memory: o.Memory}
		if algorithm, err = param.With(algorithm, common); err != nil {
			return nil, err
		}
	}
	if len(values) == 0 {
		return algorithm, nil
	}
	return With(algorithm, values)
}

//go:embed citations.bib
var bibliography string

// Citation returns the BibTeX entry for the algorithm that [ByName] gives for
// the name, or "" if it needs none. Algorithms from one paper share an entry.
// An entry that could not be fully confirmed says so in its field "note".
func Citation(name string) (string, error) {
	entry, _, err := lookUp(name)
	if err != nil {
		return "", err
	}
	for text := range strings.SplitSeq(strings.TrimSpace(bibliography), "\n\n") {
		if strings.Contains(text, "{"+entry.citation+",\n") {
			return text + "\n", nil
		}
	}
	return "", nil
}

// The two patterns match every Go file whose name does not end in "st.go", which leaves out the tests.
//
//go:embed *[^t].go *[^s]t.go
var sources embed.FS

// Source returns the Go file of the algorithm that [ByName] gives for a name without parameters.
// Names that differ only in a field, such as "h-ci1" and "h-ci2", share a file.
func Source(name string) (string, error) {
	entry, values, err := lookUp(name)
	if err != nil {
		return "", err
	}
	if len(values) > 0 {
		return "", fault.Argumentf("give the name without parameters, as in %s: they are fields of the type in that file", strings.ToLower(entry.Name()))
	}
	text, err := sources.ReadFile(strings.ToLower(reflect.TypeOf(entry.Algorithm).Name()) + ".go")
	return string(text), err
}
