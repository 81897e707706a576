package generic

// Implementations returns the function that implements each generic function, by full name.
// The profiler uses them to recognise these calls on Go's stack.
func Implementations() map[string]any {
	all := map[string]any{}
	for _, t := range tables {
		for name, f := range t {
			all[name] = f
		}
	}
	return all
}
