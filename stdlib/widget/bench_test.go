package widget

import (
	"os"
	"testing"

	"hyperseed/engine/dataset"
	"hyperseed/engine/experiment"
	"hyperseed/engine/figure"
	"hyperseed/engine/seed"
	"hyperseed/engine/spread"
	"hyperseed/stdlib/frontend"
)

// BenchmarkRedraw times what one move of a slider costs on Algebra: three
// algorithms with 25 seeds, their runs, the plot and its PNG. The runs are as
// many as in notebooks/tweak.ipynb, and the settings span its sliders.
func BenchmarkRedraw(b *testing.B) {
	if os.Getenv("HYPERSEED_DATA") == "" {
		b.Skip("HYPERSEED_DATA is not set")
	}
	h, err := dataset.Load(b.Context(), "algebra")
	if err != nil {
		b.Fatal(err)
	}
	for _, process := range []spread.Contact{{Beta: 0.01, Steps: 25}, {Beta: 0.01, Steps: 50}, {Beta: 0.05, Steps: 25}, {Beta: 0.1, Steps: 50}} {
		b.Run(process.String(), func(b *testing.B) {
			c := new(client)
			defer frontend.Attach(c)()
			options := spread.Options{Runs: min(500, int(100/(process.Beta*float64(process.Steps))))}
			k := NewIntSlider("K", 1, 25, 25)
			Interact(func() any {
				comparison, err := experiment.CompareWith(b.Context(), h, process, k.Value(), options, seed.HDD{}, seed.HSD{}, seed.Degree{})
				if err != nil {
					b.Fatal(err)
				}
				return figure.Curves(comparison)
			}, k)
			for b.Loop() {
				c.move("K", "value", float64(49-k.Value()), false)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1000/float64(b.N), "ms/redraw")
		})
	}
}
