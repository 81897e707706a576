package command

import (
	"slices"
	"strings"
	"testing"
)

// The labels of these clubs are not in order, and the two small ones share a member.
const namedClubs = "club,person\nyoga,a\nyoga,b\nyoga,c\nyoga,d\nchess,m\nchess,n\nbridge,n\nbridge,o\nbridge,p\nart,x\n"

var sureInAllClubs = slices.Concat(sure, []string{"--process", "reactive", "--hyperedges", "--node-column", "person", "--group-columns", "club"})

func TestSeedHyperedges(t *testing.T) {
	dir := t.TempDir()
	t.Chdir(dir)
	command := slices.Concat([]string{"seeds", writeFile(t, dir, "clubs.csv", namedClubs)}, sureInAllClubs)
	writeFile(t, dir, "rent.csv", "club,cost\nart,1\nbridge,2\nchess,9\nyoga,9\n")
	writeFile(t, dir, "values.csv", "node,value\nx,50\na,1\n")
	type answer struct {
		Chosen, Seeds, Given, Notes []string
		Members                     [][]string
		Spread, Cost, Upper         float64
	}
	for _, c := range []struct {
		flags, chosen, seeds string
		spread, cost         float64
	}{
		{"-k 1 -a size", "yoga", "a b c d", 4, 0},
		{"-k 1 -a size --exclude yoga", "bridge", "n o p", 4, 0},
		{"-k 1 --given chess --candidates art,bridge", "art", "m n x", 5, 0},
		{"-k 1 --values values.csv", "art", "x", 50, 0},
		{"--costs size --budget 3", "chess art", "m n x", 5, 3},
		{"--costs rent.csv --budget 3", "bridge art", "n o p x", 5, 3},
		{"--costs size --reach 0.4", "chess", "m n", 4, 2},
	} {
		got := asJSON[answer](t, slices.Concat(command, strings.Fields(c.flags))...)
		warns := strings.Contains(strings.Join(got.Notes, " "), "--costs size")
		if strings.Join(got.Chosen, " ") != c.chosen || strings.Join(got.Seeds, " ") != c.seeds || len(got.Members) != len(got.Chosen) ||
			got.Spread != c.spread || got.Cost != c.cost || warns != (c.cost == 0) {
			t.Errorf("%v: got %+v", c.flags, got)
		}
	}
	got := asJSON[answer](t, slices.Concat(command, strings.Fields("-k 1 --given yoga --certify"))...)
	if got.Spread != 8 || got.Upper < 8 || got.Upper > 8.2 || !slices.Equal(got.Given, []string{"yoga"}) {
		t.Errorf("got %+v", got)
	}
	printed, _ := succeed(t, slices.Concat(command, strings.Fields("-k 1 -a size --json"))...)
	writeFile(t, dir, "first.json", printed)
	if got := asJSON[answer](t, slices.Concat(command, strings.Fields("-k 1 --given @first.json"))...); !slices.Equal(got.Given, []string{"yoga"}) {
		t.Errorf("got %+v", got)
	}
	writeFile(t, dir, "nodes.json", `{"seeds": ["yoga"]}`)
	text, _ := succeed(t, slices.Concat(command, strings.Fields("-k 1 -a size"))...)
	mentions(t, text, "yoga", "a, b, c, d", "largest nearly always win")

	for want, flags := range map[string]string{
		`--given: unknown hyperedge "a"`: "-k 1 --given a",
		`no hyperedge has the label "x"`: "--costs values.csv --budget 3",
		`no list "chosen"`:               "-k 1 --given @nodes.json",
		"only 4 hyperedges":              "-k 5",
		"there is also size":             "-a largest",
	} {
		mentions(t, refused(t, slices.Concat(command, strings.Fields(flags))...), want)
	}
	mentions(t, refused(t, "seeds", "davis", "-a", "size"), "needs --hyperedges")

	writeFile(t, dir, "size", "art,5\nbridge,5\nchess,5\nyoga,1\n")
	if got := asJSON[answer](t, slices.Concat(command, strings.Fields("--costs size --budget 3"))...); !slices.Equal(got.Chosen, []string{"yoga"}) {
		t.Errorf("with a file called size, got %+v", got)
	}
}

func TestCompareHyperedges(t *testing.T) {
	dir := t.TempDir()
	command := slices.Concat([]string{"compare", writeFile(t, dir, "clubs.csv", namedClubs)}, sureInAllClubs)
	got := asJSON[struct{ Algorithms []score }](t, append(command, "-k", "2")...).Algorithms
	var names []string
	for _, a := range got {
		names = append(names, a.Name)
	}
	if !slices.Equal(names, []string{"greedy", "size", "degree", "random"}) || !slices.Equal(got[0].Curve, []float64{4, 8}) ||
		!slices.Equal(got[1].Chosen, []string{"yoga", "bridge"}) || len(got[1].Seeds) != 7 {
		t.Errorf("got %+v", got)
	}
	text, _ := succeed(t, append(command, "--costs", "size", "--budget", "3", "--figure", dir+"/curves.svg")...)
	mentions(t, text, "a budget of 3", "cost", "Greedy", "Size", "Only Greedy takes costs")
	mentions(t, refused(t, "compare", "davis", "--exclude", "Nora Fayette"), "only with --hyperedges")
}
