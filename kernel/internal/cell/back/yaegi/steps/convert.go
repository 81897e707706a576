package steps

import "reflect"

// yaegiHooks is the path under which yaegi takes hooks in place of symbols.
const yaegiHooks = "github.com/traefik/yaegi/yaegi"

// convertNumbers is a hook that converts numbers without allocating, which yaegi's own conversions do.
// It returns nil for the conversions that it leaves to yaegi.
func convertNumbers(from, to reflect.Type) func(source, destination reflect.Value) {
	source, destination := reflect.Zero(from), reflect.Zero(to)
	switch {
	case source.CanInt() && destination.CanInt():
		return func(s, d reflect.Value) { d.SetInt(s.Int()) }
	case source.CanInt() && destination.CanUint():
		return func(s, d reflect.Value) { d.SetUint(uint64(s.Int())) }
	case source.CanUint() && destination.CanInt():
		return func(s, d reflect.Value) { d.SetInt(int64(s.Uint())) }
	case source.CanInt() && to.Kind() == reflect.Float64:
		return func(s, d reflect.Value) { d.SetFloat(float64(s.Int())) }
	case source.CanInt() && to.Kind() == reflect.Float32: // reflect would round twice
		return func(s, d reflect.Value) { d.SetFloat(float64(float32(s.Int()))) }
	case source.CanUint() && to.Kind() == reflect.Float32:
		return func(s, d reflect.Value) { d.SetFloat(float64(float32(s.Uint()))) }
	}
	return nil
}
