package benchmark

import (
	"bytes"
	_ "embed"
	"encoding/base64"
	"html/template"
	"path/filepath"

	"gonum.org/v1/plot/vg"

	"hyperseed/engine/support/atomicfile"
)

//go:embed report.html
var pageTemplate string

// figureTitles holds the heading of each figure on the page, by the name of its file.
var figureTitles = map[string]string{
	"curves.pdf": "Spread against the number of seeds",
	"gaps.pdf":   "Gap to the best algorithm",
	"ranks.pdf":  "Mean ranks and their critical difference",
	"times.pdf":  "Result against time",
}

// savePage writes the whole report as one page that needs no other file.
func (r *Report) savePage(path string) error {
	type picture struct {
		Title   string
		Picture template.URL
		Inches  float64 // its width on paper
	}
	var tables []template.HTML
	var pictures []picture
	for _, o := range r.ownOutputs() {
		if filepath.Ext(o.name) == ".tex" {
			tables = append(tables, template.HTML(o.table(r).HTML()))
		}
		if o.figure == nil {
			continue
		}
		panels := o.figure(r)
		svg, err := panels.WriterTo(panels.Width, panels.Height, "svg")
		if err != nil {
			return err
		}
		var drawn bytes.Buffer
		if _, err := svg.WriteTo(&drawn); err != nil {
			return err
		}
		source := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(drawn.Bytes()))
		pictures = append(pictures, picture{figureTitles[o.name], source, float64(panels.Width / vg.Inch)})
	}
	var versions []string
	for _, row := range r.Rows {
		versions = appendNew(versions, row.point.Version)
	}
	var page bytes.Buffer
	err := template.Must(template.New("").Funcs(template.FuncMap{"inWords": inWords}).Parse(pageTemplate)).Execute(&page, map[string]any{
		"Setting": r.settingAsTitle(), "Versions": inWords(versions), "RNG": r.Rows[0].point.RNG,
		"Tables": tables, "Figures": pictures, "References": r.citations(),
	})
	if err != nil {
		return err
	}
	return atomicfile.Write(path, page.Bytes())
}
