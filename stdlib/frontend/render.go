package frontend

import "fmt"

// Render returns the forms in which v can be shown.
func Render(v any) Bundle { return Text(fmt.Sprint(v)) }
