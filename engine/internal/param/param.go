// Package param is the one model of parameters, for algorithms and processes alike, whether they
// are built in or a user's own.
//
// A parameter is an exported field of a struct that holds a number, a bool or a string. Its name is
// the field's name in lower case, with a hyphen between words: BetaTriangle is "beta-triangle". Its
// default is the zero value. If zero stands for another value, a tag says which:
//
//	Samples int `default:"200"`
package param

import (
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
	"sync"
	"unicode"

	"hyperseed/engine/support/fault"
	"hyperseed/engine/support/suggest"
)

// A Field is one parameter of a struct.
type Field struct {
	Name string
	// Value and Default are both a float64, an int, a uint64, a bool or a string.
	// If the struct holds the zero value, Value is Default.
	Value, Default any

	index []int // as for reflect.Value.FieldByIndex
}

// Fields returns the parameters of a struct, or of the struct that a pointer points to, in the
// order of their fields. Any other value has no parameters, unless it is a [Listed].
func Fields(owner any) []Field {
	if listed, ok := owner.(Listed); ok {
		return slices.Clone(listed.ListedFields())
	}
	value := structOf(owner)
	if !value.IsValid() {
		return nil
	}
	fields := slices.Clone(fieldsOf(value.Type()))
	for i, field := range fields {
		if held := value.FieldByIndex(field.index); !held.IsZero() {
			fields[i].Value, _ = plain(held)
		}
	}
	return fields
}

// fieldsByType saves the work of fieldsOf, which would otherwise outweigh a short simulation.
var fieldsByType sync.Map

// fieldsOf returns the parameters of a struct type, each at its default.
func fieldsOf(t reflect.Type) []Field {
	if known, ok := fieldsByType.Load(t); ok {
		return known.([]Field)
	}
	var fields []Field
	for _, f := range reflect.VisibleFields(t) {
		value, isParameter := plain(reflect.Zero(f.Type))
		if !isParameter || !f.IsExported() || isBehindPointer(t, f.Index) {
			continue
		}
		if tag, tagged := f.Tag.Lookup("default"); tagged {
			// A tag that is no value of the field's type was written for some other library.
			if meaning, err := convert(Text(tag), f.Type); err == nil {
				value, _ = plain(meaning)
			}
		}
		fields = append(fields, Field{Name: nameOf(f.Name), Value: value, Default: value, index: f.Index})
	}
	fieldsByType.Store(t, fields)
	return fields
}

// Values returns the parameters of a struct by name.
func Values(owner any) map[string]any {
	values := map[string]any{}
	for _, field := range Fields(owner) {
		values[field.Name] = field.Value
	}
	return values
}

// structOf follows pointers to a struct. It returns the invalid Value if they lead to none.
func structOf(owner any) reflect.Value {
	value := reflect.ValueOf(owner)
	for value.Kind() == reflect.Pointer {
		value = value.Elem()
	}
	if value.Kind() != reflect.Struct {
		return reflect.Value{}
	}
	return value
}

// isBehindPointer reports whether a field belongs to an embedded pointer. Copies of the struct share
// such a field, so it cannot be set for one of them alone.
func isBehindPointer(t reflect.Type, index []int) bool {
	for _, i := range index[:len(index)-1] {
		t = t.Field(i).Type
		if t.Kind() == reflect.Pointer {
			return true
		}
	}
	return false
}

// nameOf turns NodeTheta into "node-theta", RNG into "rng", and MaxRRSets into "max-rr-sets".
func nameOf(fieldName string) string {
	letters := []rune(strings.ReplaceAll(fieldName, "_", "-"))
	var name strings.Builder
	for i, letter := range letters {
		if i > 0 && unicode.IsUpper(letter) && letters[i-1] != '-' {
			endsAcronym := i+1 < len(letters) && unicode.IsLower(letters[i+1])
			if !unicode.IsUpper(letters[i-1]) || endsAcronym {
				name.WriteByte('-')
			}
		}
		name.WriteRune(unicode.ToLower(letter))
	}
	return name.String()
}

var withoutSeparators = strings.NewReplacer("-", "", "_", "")

// Find returns the name that a key stands for. Letter case, hyphens and underscores do not matter,
// so a user may also type the name of the field.
func Find(key string, names []string) (name string, found bool) {
	if slices.Contains(names, key) {
		return key, true
	}
	for _, name := range names {
		if strings.EqualFold(withoutSeparators.Replace(name), withoutSeparators.Replace(key)) {
			return name, true
		}
	}
	return "", false
}

// Names returns the names of the fields.
func Names(fields []Field) []string {
	names := make([]string, len(fields))
	for i, field := range fields {
		names[i] = field.Name
	}
	return names
}

// Rename returns the values under the names that their keys stand for. The error for an unknown key
// lists the known names. It begins with whose, as in "the algorithm H-RIS".
func Rename(whose string, values map[string]any, names []string) (map[string]any, error) {
	renamed := map[string]any{}
	for _, key := range slices.Sorted(maps.Keys(values)) {
		name, found := Find(key, names)
		switch _, repeated := renamed[name]; {
		case len(names) == 0:
			return nil, fault.Argumentf("%s has no parameters, so %q cannot be set", whose, key)
		case !found:
			return nil, fault.Argumentf("%s has no parameter %q: %s", whose, key, suggest.Hint(key, names))
		case repeated:
			return nil, fault.Argumentf("the parameter %s of %s is set twice", name, whose)
		}
		renamed[name] = values[key]
	}
	return renamed, nil
}

// With returns a copy of a struct in which the parameters have the given values. For a pointer, it returns a
// pointer to such a copy. A key that is not exactly the name of a parameter is ignored, so pass a user's keys through [Rename] first.
func With[T any](owner T, values map[string]any) (T, error) {
	if len(values) == 0 {
		return owner, nil
	}
	if listed, ok := any(owner).(Listed); ok {
		changed, err := withListed(listed, values)
		if err != nil {
			return owner, err
		}
		return changed.(T), nil
	}
	original := structOf(owner)
	changed := reflect.New(original.Type()).Elem()
	changed.Set(original)
	for _, field := range Fields(owner) {
		given, isGiven := values[field.Name]
		if !isGiven {
			continue
		}
		target := changed.FieldByIndex(field.index)
		value, err := convert(given, target.Type())
		if err != nil {
			return owner, fault.Argument{Err: fmt.Errorf("%s is %w", field.Name, err)}
		}
		target.Set(value)
	}
	if reflect.TypeOf(owner).Kind() == reflect.Pointer {
		changed = changed.Addr()
	}
	return changed.Interface().(T), nil
}
