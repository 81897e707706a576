package figure

import (
	"fmt"
	"strconv"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/vg"

	"hyperseed/engine/hypergraph"
)

const maxMatrixEntries = 40_000

// Structure draws h beside its two matrices, as the paper's Figure 1 does.
func Structure(h *hypergraph.Hypergraph) *Panels {
	g := Grid(3, Hypergraph(h), Incidence(h), Adjacency(h))
	g.Plots[0].Title.Text = "Hypergraph"
	g.Height = 2.4 * vg.Inch
	if h.NumNodes() > 10 {
		g.Columns, g.Height = 2, 6.4*vg.Inch
	}
	return g
}

// Incidence draws the matrix with a row for each node of h and a column for
// each hyperedge, named e0, e1 and so on. Past 40,000 entries the plot only
// says that it is too large.
func Incidence(h *hypergraph.Hypergraph) *plot.Plot {
	return matrixPlot("Incidence matrix C", h, h.Incidence(), edgeName)
}

// Adjacency draws the matrix of how many hyperedges each two nodes of h share,
// with the same limit as [Incidence].
func Adjacency(h *hypergraph.Hypergraph) *plot.Plot {
	return matrixPlot("Adjacency matrix A", h, h.Adjacency(), h.Label)
}

func matrixPlot(title string, h *hypergraph.Hypergraph, m mat.Matrix, columnName func(int) string) *plot.Plot {
	rows, columns := m.Dims()
	if rows*columns > maxMatrixEntries || rows*columns == 0 {
		return notice(title, fmt.Sprintf("Cannot draw %d × %d entries.\nThe limit is %d.", rows, columns, maxMatrixEntries))
	}
	p := newPlot("", "")
	p.Title.Text = title
	largest := max(mat.Max(m), 1)
	var tiles boxes
	rowNames, columnNames := make([]string, rows), make([]string, columns)
	for row := range rows {
		rowNames[row] = h.Label(row)
		for column := range columns {
			tile, value := tileAt(column, row), m.At(row, column)
			tile.color, tile.inside = blend(rgb(0xF2F2F2), blue, value/largest), strconv.Itoa(int(value))
			tiles = append(tiles, tile)
		}
	}
	p.Add(tiles)
	for column := range columns {
		columnNames[column] = columnName(column)
	}
	nameTicks(&p.X, columnNames, 25)
	nameTicks(&p.Y, rowNames, 25)
	slantIfCrowded(&p.X, columnNames, 130)
	downwards(&p.Y)
	bare(&p.X)
	bare(&p.Y)
	return p
}
