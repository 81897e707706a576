package report

import (
	"html"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"hyperseed/kernel/internal/notebook"
	"hyperseed/stdlib/frontend"
)

var tags = regexp.MustCompile(`<[^>]*>`)

func TestUsersTextStaysText(t *testing.T) {
	const nasty = `</pre><script>"&`
	page := string(HTML(&notebook.Notebook{Cells: []*notebook.Cell{
		{Type: notebook.Raw, Source: nasty},
		{Type: notebook.Markdown, Source: `$a</math><script>\text{<script>}$`},
		{Type: notebook.Code, Source: "x := `" + nasty + "` // " + nasty, Outputs: []*notebook.Output{
			{Type: notebook.Stream, Name: "stdout", Text: []byte(nasty)},
			{Type: notebook.Result, Bundle: frontend.Text(nasty)},
			{Type: notebook.Display, Bundle: frontend.Bundle{Data: map[string]any{frontend.Plain: nasty, frontend.SVG: nasty}}},
			{Type: notebook.Failure, Error: &notebook.Error{Traceback: []string{nasty}}},
		}},
	}}, nasty, "."))
	if strings.Contains(page, "<script>") || strings.Count(page, html.EscapeString(nasty)) != 8 {
		t.Errorf("text was lost or became markup:\n%s", page)
	}
}

func TestMarkdown(t *testing.T) {
	p := page{dir: t.TempDir()}
	if err := os.WriteFile(filepath.Join(p.dir, "my plot.png"), []byte("abc"), 0o666); err != nil {
		t.Fatal(err)
	}
	for source, want := range map[string]string{
		`$\beta_i^2$ and $x$`:       `<msubsup><mi>β</mi><mi>i</mi><mn>2</mn></msubsup></mrow></math> and <math`,
		`$$\frac12$$`:               `<math display="block"><mrow><mfrac><mn>1</mn><mn>2</mn></mfrac>`,
		`$\sum_{v \in S} d(v)$`:     `<munder><mo movablelimits`,
		`$\unknown{x}$`:             `<code>$\unknown{x}$</code>`,
		"from $5 to $10":            "<p>from $5 to $10</p>",
		"`$a$` and \\$b\\$":         "<code>$a$</code> and $b$",
		"|a|\n|-|\n|$|S|$|":         "<td><math",
		"![](my%20plot.png)":        `src="data:image/png;base64,YWJj"`,
		"![](attachment:shot.jpeg)": `src="data:image/jpeg;base64,ZGVm"`,
	} {
		got := p.markdown(source, map[string]map[string]any{"shot.jpeg": {"image/jpeg": "ZGVm"}})
		if !strings.Contains(got, want) {
			t.Errorf("%q gave %q, which lacks %q", source, got, want)
		}
	}
}

func TestRedrawnLinesKeepTheirLastState(t *testing.T) {
	var p page
	p.preformatted("stdout", "10%\r20%\r\x1b[31mdone\x1b[0m\r\nnext\n")
	if want := "\ndone\r\nnext\n</pre>"; !strings.Contains(p.String(), want) {
		t.Errorf("got %q, want it to hold %q", p.String(), want)
	}
}

func TestAnyTextIsHighlightedUnchangedAndAnyFormulaIsBalanced(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	pieces := strings.Split("func|x|β|12|1.5| |\n|\"|`|'|//|/*|*/|%|<|{|}|_|^|[|]|\\|\\frac|\\left|\\right|\\text|\\sqrt|\\hat|\\mathbb", "|")
	for range 2000 {
		text := "x"
		for range random.IntN(10) {
			text += pieces[random.IntN(len(pieces))]
		}
		if got := html.UnescapeString(tags.ReplaceAllString(highlight(text), "")); got != text {
			t.Fatalf("highlighting changed %q to %q", text, got)
		}
		if got := formula("$" + text + "$"); strings.Count(got, "<") != 2*strings.Count(got, "</") {
			t.Fatalf("%q gave %q", text, got)
		}
	}
}
