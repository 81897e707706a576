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
	case source.CanFloat() && from.Size() == 4:
		return fromFloat[float32](to.Kind())
	case source.CanFloat():
		return fromFloat[float64](to.Kind())
	}
	return nil
}

// fromFloat converts directly to the integer type. reflect goes through 64 bits, and so gives another
// result than compiled code for a number that is out of range.
func fromFloat[F float32 | float64](to reflect.Kind) func(source, destination reflect.Value) {
	switch to {
	case reflect.Int8:
		return func(s, d reflect.Value) { d.SetInt(int64(int8(F(s.Float())))) }
	case reflect.Int16:
		return func(s, d reflect.Value) { d.SetInt(int64(int16(F(s.Float())))) }
	case reflect.Int32:
		return func(s, d reflect.Value) { d.SetInt(int64(int32(F(s.Float())))) }
	case reflect.Int, reflect.Int64:
		return func(s, d reflect.Value) { d.SetInt(int64(F(s.Float()))) }
	case reflect.Uint8:
		return func(s, d reflect.Value) { d.SetUint(uint64(uint8(F(s.Float())))) }
	case reflect.Uint16:
		return func(s, d reflect.Value) { d.SetUint(uint64(uint16(F(s.Float())))) }
	case reflect.Uint32:
		return func(s, d reflect.Value) { d.SetUint(uint64(uint32(F(s.Float())))) }
	}
	return nil
}
