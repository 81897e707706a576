package debugger

import (
	"slices"
	"testing"
)

func TestPlaceBreakpoints(t *testing.T) {
	for text, want := range map[string][]int{
		"// head\nfunc f(x int) {\n\tif x > 0 {\n\t\tx--\n\t} else {\n\t\tx++\n\t}\n}\n\nf(1)\n": {3, 3, 3, 4, 6, 6, 6, 6, 10, 10, 10},
		"xs := []int{\n\t1,\n}\nconst c = 1\nxs":                                                 {1, 1, 1, 5, 5},
		"apply(func() {\n\t// first\n\tprintln()\n})":                                            {1, 3, 3, 3},
		"switch {\ncase true:\n\tbreak\n}":                                                       {1, 3, 3, 3},
		"%%time\nx := 1\n!ls\n%time x++":                                                         {2, 2, 4, 4},
		"type T struct {\n\tX int\n}":                                                            {0, 0, 0},
		"for {\n\n":                                                                              {1, 2, 3},
	} {
		var lines []int
		for i := range want {
			lines = append(lines, i+1)
		}
		if got := PlaceBreakpoints(text, lines); !slices.Equal(got, want) {
			t.Errorf("the breakpoints of %q are at %v, want %v", text, got, want)
		}
	}
}
