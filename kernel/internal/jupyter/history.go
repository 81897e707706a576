package jupyter

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// historySession is the only session: history is not kept when the kernel ends.
const historySession = 1

// A history holds the cells run so far. Cell n is at index n-1.
type history []entry

type entry struct {
	input  string
	output *string
}

// setOutput records the last cell's value, or the start of a large one.
func (h history) setOutput(text string) {
	const longest = 4 << 10
	if len(text) > longest {
		text = strings.ToValidUTF8(text[:longest], "") + "…"
	}
	h[len(h)-1].output = &text
}

type historyQuery struct {
	Access               string `json:"hist_access_type"`
	Output, Unique       bool
	Session, Start, Stop int
	N                    *int
	Pattern              string
}

func (h history) reply(r *request) (object, error) {
	q := historyQuery{Access: "tail", Pattern: "*"}
	if err := r.read(&q); err != nil {
		return nil, err
	}
	wanted, err := q.filter()
	if err != nil {
		return nil, err
	}
	rows := [][]any{}
	seen := map[string]bool{}
	for i, e := range slices.Backward(h) {
		if q.Access != "range" && q.N != nil && len(rows) >= *q.N {
			break
		}
		if !wanted(i+1, e.input) || seen[e.input] {
			continue
		}
		seen[e.input] = q.Access == "search" && q.Unique
		var text any = e.input
		if q.Output {
			text = []any{e.input, e.output}
		}
		rows = append(rows, []any{historySession, i + 1, text})
	}
	slices.Reverse(rows)
	return object{"history": rows}, nil
}

func (q historyQuery) filter() (func(line int, input string) bool, error) {
	switch q.Access {
	case "tail":
		return func(int, string) bool { return true }, nil
	case "range":
		current := q.Session == 0 || q.Session == historySession
		return func(line int, _ string) bool { return current && line >= q.Start && (q.Stop == 0 || line < q.Stop) }, nil
	case "search":
		wildcards := strings.NewReplacer(`\\`, `\\`, `\*`, ".*", `\?`, ".")
		glob, err := regexp.Compile("(?s)^" + wildcards.Replace(regexp.QuoteMeta(q.Pattern)) + "$")
		return func(_ int, input string) bool { return glob.MatchString(input) }, err
	}
	return nil, fmt.Errorf("hist_access_type is %q, but must be tail, range or search", q.Access)
}
