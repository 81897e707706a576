// Package plural writes a number with its noun, for messages and tables.
//
// This is for hyperseed's own use.
package plural

import "fmt"

// Count returns "1 row" or "2 rows". The plural of the noun must be formed with an s.
func Count(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
