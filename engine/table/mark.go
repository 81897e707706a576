package table

import "math"

// Order says which end of a scale is the best.
type Order int

// The two orders.
const (
	Highest Order = iota // as for a spread
	Lowest               // as for a running time
)

// MarkRows marks the best and the second best number in each row, among the
// named columns or else all, and returns t. Equal numbers share a mark. Rows
// that are added later are marked too.
func (t *Table) MarkRows(best Order, columns ...string) *Table {
	t.markers = append(t.markers, marker{byRow: true, order: best, columns: t.indices(columns)})
	return t
}

// MarkColumns is like [Table.MarkRows], but compares down each column.
func (t *Table) MarkColumns(best Order, columns ...string) *Table {
	t.markers = append(t.markers, marker{order: best, columns: t.indices(columns)})
	return t
}

type marker struct {
	byRow   bool
	order   Order
	columns []int
}

type mark int

const (
	unmarked mark = iota
	best
	secondBest
)

type position struct{ row, column int }

// marks applies the markers to the rows that the table has now.
func (t *Table) marks() map[position]mark {
	marks := map[position]mark{}
	for _, m := range t.markers {
		groups := map[int][]position{}
		for r := range t.rows {
			for _, c := range m.columns {
				key := c
				if m.byRow {
					key = r
				}
				groups[key] = append(groups[key], position{r, c})
			}
		}
		for _, rivals := range groups {
			t.markAmong(rivals, m.order, marks)
		}
	}
	return marks
}

func (t *Table) markAmong(rivals []position, order Order, marks map[position]mark) {
	score := func(p position) float64 {
		if order == Lowest {
			return -number(t.rows[p.row][p.column])
		}
		return number(t.rows[p.row][p.column])
	}
	first, second := math.Inf(-1), math.Inf(-1)
	for _, p := range rivals {
		if s := score(p); s > first {
			first, second = s, first
		} else if s < first && s > second {
			second = s
		}
	}
	for _, p := range rivals {
		switch score(p) {
		case first:
			marks[p] = best
		case second:
			marks[p] = secondBest
		}
	}
}
