package display_test

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot"

	"hyperseed/stdlib/display"
	"hyperseed/stdlib/frontend"
)

func ExampleShow() {
	type pick struct {
		Node string
		Gain float64
	}
	display.Show(display.Markdown("**Seeds**"), []pick{{"Evelyn", 7.5}, {"Nora", 4.25}})
	// Output:
	// **Seeds**
	//     Node    Gain
	// --  ------  ----
	// 0:  Evelyn   7.5
	// 1:  Nora    4.25
}

// A cell holds outputs as a notebook's cell does.
type cell struct {
	outputs, ids []string
	clearPending bool
}

func (c *cell) Display(b frontend.Bundle, id string) {
	if c.clearPending {
		*c = cell{}
	}
	c.outputs, c.ids = append(c.outputs, b.String()), append(c.ids, id)
}

func (c *cell) Update(b frontend.Bundle, id string) { c.outputs[slices.Index(c.ids, id)] = b.String() }

func (c *cell) Clear(wait bool) {
	c.clearPending = wait
	if !wait {
		*c = cell{}
	}
}

func TestUpdatingAndClearing(t *testing.T) {
	c := new(cell)
	defer frontend.Attach(c)()
	expect := func(want string) {
		t.Helper()
		if got := strings.Join(c.outputs, " "); got != want {
			t.Errorf("the cell shows %q, want %q", got, want)
		}
	}
	first, second := display.New(1), display.New(2)
	display.Show(3, 4)
	second.Update("b")
	first.Update("a")
	expect("a b 3 4")
	display.Replace(5, 6)
	expect("5 6")
	display.Clear()
	expect("")
}

func TestForms(t *testing.T) {
	for _, c := range []struct {
		value      any
		mime, want string
	}{
		{display.HTML("<b>a</b>"), frontend.HTML, "<b>a</b>"},
		{display.Markdown("*a*"), frontend.Markdown, "*a*"},
		{display.LaTeX(`\beta \\[2pt] \$`), frontend.LaTeX, `$$\beta \\[2pt] \$$$`},
		{display.LaTeX(`so $\beta$`), frontend.LaTeX, `so $\beta$`},
		{display.SVG("<svg/>"), frontend.SVG, `<svg xmlns="http://www.w3.org/2000/svg"/>`},
		{display.MIME{"application/json": []int{1}}, "application/json", "[1]"},
	} {
		if b := frontend.Render(c.value); fmt.Sprintf("%s", b.Data[c.mime]) != c.want || b.String() == "" {
			t.Errorf("%T: got %v, want %s as %s", c.value, b.Data, c.want, c.mime)
		}
	}
	if got := frontend.Render(display.Sized(plot.New(), 2, 1)).Metadata; fmt.Sprint(got) != "map[image/png:map[width:192]]" {
		t.Errorf("a figure two inches wide has metadata %v", got)
	}
}

func TestAFigureForAProjectorIsLargerAndHasStrongerLines(t *testing.T) {
	t.Cleanup(func() { display.ForProjector(false) })
	hairline := plot.New()
	hairline.X.Width = 0.1
	show := func(on bool) frontend.Bundle {
		display.ForProjector(on)
		return frontend.Render(display.Sized(hairline, 5, 1))
	}
	before, projected, after := show(false), show(true), show(false)
	if fmt.Sprint(projected.Metadata) != "map[image/png:map[width:672]]" || projected.Data[frontend.PNG] == before.Data[frontend.PNG] {
		t.Errorf("a figure five inches wide has metadata %v, or the same picture as in print", projected.Metadata)
	}
	if fmt.Sprint(after) != fmt.Sprint(before) {
		t.Error("the figure did not change back")
	}
}

func TestFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "photo.JPG")
	if _, err := display.File(path); !os.IsNotExist(err) {
		t.Errorf("a missing file: %v", err)
	}
	if err := os.WriteFile(path, []byte{0xff, 0xd8, 0xff}, 0o600); err != nil {
		t.Fatal(err)
	}
	if forms, err := display.File(path); err != nil || forms[frontend.JPEG] != "/9j/" {
		t.Errorf("got %v, %v", forms, err)
	}
	if _, err := display.File("figure.pdf"); err == nil || !strings.Contains(err.Error(), ".svg") {
		t.Errorf("a PDF: %v", err)
	}
}
