package table_test

import (
	"fmt"

	"hyperseed/engine/table"
)

func Example() {
	t := table.New("Spread", "Data", "HDD", "HSD", "Degree")
	t.Add("Algebra", 221.54, 170.31, 141.0)
	t.Add("Café", 12.0, 12.5, 9.25)
	t.Format("%.1f").MarkRows(table.Highest).Note("β = 0.01")
	fmt.Println(t)
	// Output:
	// Spread
	// Data         HDD     HSD  Degree
	// -------  -------  ------  ------
	// Algebra  **221.5  *170.3   141.0
	// Café       *12.0  **12.5     9.2
	// ** best, * second best.
	// β = 0.01
}
