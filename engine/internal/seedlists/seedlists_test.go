package seedlists_test

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/enginetest"
	"hyperseed/engine/internal/seedlists"
	"hyperseed/engine/table"
)

func parse(t *testing.T, content string) []seedlists.Algorithm {
	t.Helper()
	algorithms, err := seedlists.Parse("theirs.csv", []byte(content))
	if err != nil {
		t.Fatalf("%q: %v", content, err)
	}
	return algorithms
}

func summary(algorithms []seedlists.Algorithm) string {
	var lists []string
	for _, a := range algorithms {
		for _, l := range a.Lists {
			lists = append(lists, fmt.Sprintf("%s/%s/%s/%s%v", a.Name, l.Data, l.Replicate, l.SHA256, l.Labels))
		}
	}
	return strings.Join(lists, " ")
}

func TestFilesAsPeopleSaveThem(t *testing.T) {
	const clean = "data,algorithm,seed\nclub,IMM,Zoë\nclub,IMM,12\n"
	for name, content := range map[string]string{
		"clean":        clean,
		"pandas":       ",data,algorithm,seed\n0,club,IMM,Zoë\n1,club,IMM,12\n",
		"R":            "\"\",\"data\",\"algorithm\",\"seed\"\n\"1\",\"club\",\"IMM\",\"Zoë\"\n\"2\",\"club\",\"IMM\",\"12\"\n",
		"Excel":        "\ufeffdata;algorithm;seed;score\r\nclub;IMM;Zoë;1,5\r\nclub;IMM;12;0,5\r\n;;;\r\n",
		"UTF-16":       enginetest.Must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(strings.ReplaceAll(clean, ",", "\t"))),
		"Windows-1252": strings.ReplaceAll(clean, "ë", "\xeb"),
		"decomposed":   strings.ReplaceAll(clean, "ë", "e\u0308"),
		"typed":        "Their seeds\n\n Seed , DATA, Algorithm\n\nZoë, club, IMM\n 12 , Club, imm",
		"joined":       "data,algorithm,seed\nclub,IMM,Zoë\ndata,algorithm,seed\nclub,IMM,12\n",
		"k from 0":     "data,algorithm,k,seed\nclub,IMM,0,Zoë\nclub,IMM,1.0,12\n",
		"k as a size":  "data,algorithm,k,seed\nclub,IMM,2,Zoë\nclub,IMM,2,12\n",
		"exact labels": "data,algorithm,seed,seed_json\nclub,IMM,Zo?,\"\"\"Zo\\u00eb\"\"\"\nclub,IMM,12,\n",
	} {
		given := []byte(content)
		algorithms, err := seedlists.Parse("theirs.csv", given)
		if got := summary(algorithms); err != nil || got != "IMM/club//[Zoë 12]" {
			t.Errorf("%s: got %s, %v", name, got, err)
		}
		if string(given) != content {
			t.Errorf("%s: Parse changed the content, which its caller hashes", name)
		}
	}
}

func TestListsKeepTheOrderOfTheirFirstRows(t *testing.T) {
	algorithms := parse(t, `data,algorithm,replicate,data_sha256,rank,seed
y,B,1,AB,1,a
y,A,,,,a
y,B,2,ab,1,b
x,B,1,,1,a
y,B,1.0,,2,b
y,B,1,ab,2,c
y,B,1,ab,4,d
`)
	if got, want := summary(algorithms), "B/y/1/ab[a b c d] B/y/2/ab[b] B/x/1/[a] A/y//[a]"; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := algorithms[0].Lists[1].Place(); got != "theirs.csv: line 4" {
		t.Errorf("the second list starts at %s", got)
	}
}

func TestMistakesInAFile(t *testing.T) {
	for content, want := range map[string]string{
		"":                               "the file is empty",
		"data,algorithm,seed\n":          "line 1: there are no seeds",
		"x,A,1\nx,A,2\n":                 `line 1: there is no column "data"`,
		"data,algorithm,node\nx,A,1\n":   `line 1: there is no column "seed"`,
		"data,algorithm,seed,Seed\n":     `line 1: two columns are named "seed"`,
		"data,algorithm,seed\nx,A,\n":    `line 2: the column "seed" is empty`,
		"data,algorithm,seed\n\n,A,1\n":  `line 3: the column "data" is empty`,
		"data,algorithm,seed\nx,A,1,2\n": "line 2: the row has 4 cells",

		"data,beta,algorithm,k,seed\nx,0.1,A,1,a\nx,0.2,A,1,a\n":                           `line 3: the seed "a" is already in this list, on line 2`,
		"data,beta,algorithm,k,seed\nx,0.1,A,1,a\nx,0.1,A,2,b\nx,0.2,A,1,c\nx,0.2,A,2,d\n": "line 4: k is 1, but by the order of the rows it would be 3",
		"data,algorithm,k,seed\nx,A,1,a\nx,A,2,b\nx,A,2,c\n":                               "line 4: k is 2",
		"data,algorithm,seed\nx,A,1\nx.,A,2\n":                                             `line 3: the data "x." looks like "x" on line 2`,
		"data,algorithm,seed\nx,Ａ,1\nx,A,2\n":                                              `line 3: the algorithm "A" looks like "Ａ" on line 2`,
		"data,algorithm,k,seed\nx,A,1,a\nx,A,3,b\n":                                        "line 3: k is 3",
		"data,algorithm,Rank,seed\nx,A,2,a\nx,A,1,b\n":                                     "line 2: rank is 2",
		"data,algorithm,seed\nalgebra,A,1\nAlgebra.txt,A,1\n":                              `line 3: the seed "1" is already`,
		"data,algorithm,data_sha256,seed\nx,A,aa,1\nx,A,bb,2\n":                            "line 3: data_sha256 differs",
	} {
		_, err := seedlists.Parse("theirs.csv", []byte(content))
		enginetest.WantError(t, err, "theirs.csv: "+want)
	}
}

func TestIsFile(t *testing.T) {
	for path, want := range map[string]bool{"a.csv": true, "dir/A.TSV": true, "a.go": false, "csv": false, "a.csv/b.go": false} {
		if seedlists.IsFile(path, []byte("var mine = Mine{}\n")) != want {
			t.Errorf("IsFile(%q) is not %v", path, want)
		}
	}
	if !seedlists.IsFile("a.txt", []byte("Data\tAlgorithm\tSeed\r\ndavis\tX\tAda\r\n")) {
		t.Error("a table with tabs in a .txt file is taken for Go")
	}
	if _, err := seedlists.Parse("a.xlsx", []byte("PK")); !seedlists.IsFile("a.xlsx", nil) || !strings.Contains(fmt.Sprint(err), "save the sheet as CSV") {
		t.Errorf("a workbook gives %v", err)
	}
}

func TestIsFor(t *testing.T) {
	file := func(name string) *hypergraph.Hypergraph {
		return enginetest.Must(format.ReadFrom(t.Context(), strings.NewReader("1 2 3\n3 4\n"), name, format.Options{Format: "lines"}))
	}
	check := func(h *hypergraph.Hypergraph, want bool, names ...string) {
		t.Helper()
		for _, name := range names {
			if (seedlists.List{Data: name}).IsFor(h) != want {
				t.Errorf("whether a list for %q is for %q is not %v", name, h.Name(), want)
			}
		}
	}
	davis := enginetest.Must(dataset.Load(t.Context(), "davis"))
	check(davis, true, "davis", "DAVIS", "southern women")
	check(davis, false, "davis.csv", "data/davis", "davis2", "algebra", "")
	check(file("davis.csv"), true, "davis", "davis.csv")
	check(file("davis.csv"), false, "Southern Women")
	check(file("in/net.txt"), true, "Net", "net.txt", "/home/ann/NET.txt.gz", `C:\data\net.txt`, "net.hif.json")
	check(file("in/net.txt"), false, "net.old", "net.2", "subnet.txt", "net2", "net.v2.txt", "net/other.txt", "2019/net")
	check(file("cafe\u0301.txt"), true, "café")
	check(file("theta=2.txt"), false, "theta=2.1")
	check(file("theta=2.1.txt"), true, "theta=2.1", "theta=2.1.txt")
	check(hypergraph.New(nil), false, "", ".txt")

	restaurants := enginetest.Load(t, "restaurant-rev")
	check(restaurants, true, "Restaurant-Rev", "Restaurants-Rev", "data/Restaurants-Rev.txt")
	check(restaurants, false, "restaurant", "bars-rev", "Restaurants-Rev.csv")
}

func TestNodes(t *testing.T) {
	for _, c := range []struct{ labels, seeds, want string }{
		{"7 12 007", "12.0 '007 7", "[12 007 7]"},
		{"12 12.0", "12.0 12", "[12.0 12]"},
		{"7 12", "12 12.0", `theirs.csv: line 3: the seed "12.0" is already in this list, as "12"`},
		{"1 2 3", "2 9", `theirs.csv: line 3: x has no node with the label "9"`},
		{"a b", "A", `theirs.csv: line 2: x has no node with the label "A"`},
		{"1 2 3", "2 0", `theirs.csv: line 3: x has no node with the label "0". The list seems to number the nodes from 0, but the data numbers them from 1. If so, add 1 to every seed`},
		{"0 1 2", "3 1", `theirs.csv: line 2: x has no node with the label "3". The list seems to number the nodes from 1, but the data numbers them from 0. If so, subtract 1 from every seed`},
		{"a b c", "2 0", `theirs.csv: line 2: x has no node with the label "2". The list seems to hold the positions of the nodes, but it must hold their labels, such as "a"`},
	} {
		list := parse(t, "data,algorithm,seed\nx,A,"+strings.ReplaceAll(c.seeds, " ", "\nx,A,"))[0].Lists[0]
		h := hypergraph.New(nil, strings.Fields(c.labels)...).WithName("x")
		nodes, err := list.Nodes(h)
		got := fmt.Sprint(h.Labels(nodes))
		if err != nil {
			got = err.Error()
		}
		if got != c.want {
			t.Errorf("the seeds %s among %s: got %s, want %s", c.seeds, c.labels, got, c.want)
		}
	}
}

func TestOurOwnCurvesGiveTheirSeedsBack(t *testing.T) {
	labels := []string{"7", "007", "'007", "7.0", "=A1", "3-4", "NA", "null", " a", "a", "a,b", "a;b", "a\tb", "a\nb", `"a"`, "#a", "# a", "$x^2$", "Zoë", "😀", "seed"}
	h := hypergraph.New(nil, labels...).WithName("2-1")
	rng := rand.New(rand.NewPCG(25, 2))
	for range 200 {
		seeds := rng.Perm(len(labels))[:1+rng.IntN(len(labels))]
		curves := table.New("", "data", "algorithm", "k", "seed", "spread", "seed_json")
		for i, v := range seeds {
			curves.Add(h.Name(), "H-RIS (samples=10, x=2)", i+1, h.Label(v), rng.Float64(), string(enginetest.Must(json.Marshal(h.Label(v)))))
		}
		list := parse(t, curves.CSV())[0].Lists[0]
		if got, err := list.Nodes(h); err != nil || !slices.Equal(got, seeds) || !list.IsFor(h) {
			t.Fatalf("got %v, %v for %q, want %v from\n%s", got, err, list.Data, seeds, curves.CSV())
		}
	}
}
