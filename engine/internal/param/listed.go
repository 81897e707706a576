package param

import (
	"fmt"
	"reflect"
	"slices"

	"hyperseed/engine/support/fault"
)

// A Listed has parameters that are known only at run time, such as those of a Python function.
// [Fields] and [With] use its methods, and ignore the fields of its type.
type Listed interface {
	// ListedFields returns the parameters.
	ListedFields() []Field
	// WithListedFields returns a copy that has these parameters instead.
	WithListedFields([]Field) any
}

// Untyped is the default of a listed parameter that takes any number, bool or string. Its text is what tables show.
type Untyped string

func withListed(owner Listed, values map[string]any) (any, error) {
	fields := slices.Clone(owner.ListedFields())
	for i, field := range fields {
		given, isGiven := values[field.Name]
		if !isGiven {
			continue
		}
		value, err := convertLike(given, field.Default)
		if err != nil {
			return nil, fault.Argument{Err: fmt.Errorf("%s is %w", field.Name, err)}
		}
		fields[i].Value = value
	}
	return owner.WithListedFields(fields), nil
}

// convertLike returns a value in the type of a default. In Python, a default of 1 often stands
// for any number, so a whole number is only preferred to a fraction.
func convertLike(given, like any) (value any, err error) {
	candidates := []any{like}
	switch like := like.(type) {
	case int:
		candidates = []any{0, 0.0}
	case Untyped:
		if fmt.Sprint(given) == string(like) {
			return like, nil
		}
		candidates = []any{0, 0.0, false, ""}
	}
	for _, candidate := range candidates {
		var converted reflect.Value
		if converted, err = convert(given, reflect.TypeOf(candidate)); err == nil {
			return converted.Interface(), nil
		}
	}
	return nil, err
}

// FromPython returns the default of a listed parameter, from the name of its Python type and from its text.
func FromPython(typeName, text string) any {
	if like, known := map[string]any{"int": 0, "float": 0.0, "bool": false, "str": ""}[typeName]; known {
		if value, err := convertLike(Text(text), like); err == nil {
			return value
		}
	}
	return Untyped(text)
}
