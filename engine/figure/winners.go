package figure

import (
	"fmt"
	"slices"

	"gonum.org/v1/plot"
)

// A Winner is the best algorithm at one infection probability and number of steps.
type Winner struct {
	Beta      float64
	Steps     int
	Algorithm string
	// Clear says that the lead over the runner-up is larger than its noise.
	Clear bool
}

// Winners draws a map of the best algorithm over β and T, with a tile for each
// winner. A lead that is not clear has a pale tile and a question mark.
func Winners(winners []Winner) *plot.Plot {
	var betas []float64
	var steps []int
	var names []string
	for _, w := range winners {
		betas, steps, names = append(betas, w.Beta), append(steps, w.Steps), append(names, w.Algorithm)
	}
	slices.Sort(betas)
	slices.Sort(steps)
	slices.Sort(names)
	betas, steps, names = slices.Compact(betas), slices.Compact(steps), slices.Compact(names)
	styles := stylesOfAlgorithms(names)

	p := newPlot("Infection probability β", "Steps T")
	var tiles boxes
	for _, w := range winners {
		tile := tileAt(slices.Index(betas, w.Beta), slices.Index(steps, w.Steps))
		tile.color, tile.inside = styles[slices.Index(names, w.Algorithm)].color, w.Algorithm
		if !w.Clear {
			tile.color, tile.inside = blend(tile.color, white, 0.65), w.Algorithm+"?"
		}
		tiles = append(tiles, tile)
	}
	p.Add(tiles)
	for i, name := range names {
		p.Legend.Add(shortened(name, p.Legend.TextStyle, 160), swatch(styles[i].color))
	}
	if slices.ContainsFunc(winners, func(w Winner) bool { return !w.Clear }) {
		p.Legend.Add("? within noise", swatch(gridColor))
	}
	nameTicks(&p.X, printAll("%.4g", betas), 10)
	nameTicks(&p.Y, printAll("%d", steps), 20)
	bare(&p.X)
	bare(&p.Y)
	return p
}

func tileAt(column, row int) box {
	x, y := float64(column), float64(row)
	return box{x: [2]float64{x - 0.5, x + 0.5}, y: [2]float64{y - 0.5, y + 0.5}}
}

func printAll[T any](format string, values []T) []string {
	printed := make([]string, len(values))
	for i, v := range values {
		printed[i] = fmt.Sprintf(format, v)
	}
	return printed
}
