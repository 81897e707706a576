package cell

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"strconv"
	"strings"
	"time"

	"hyperseed/engine/support/suggest"
	"hyperseed/kernel/internal/cell/front/check"
)

// Set gives a declared variable the value in text. The text is data and never code:
// a string is taken as it is, and a list is "a,b,c" or JSON.
// Set also returns Go code that has the same effect, so that a saved notebook can show it.
func (s *Session) Set(name, text string) (code string, _ error) {
	defer s.lock()()
	return s.set(name, text)
}

func (s *Session) set(name, text string) (code string, _ error) {
	e := s.scope.Lookup(name)
	if e != nil && e.Kind == check.Constant {
		return "", fmt.Errorf("parameter %s is a constant; declare it with var or :=", name)
	}
	variable, ok := s.program.Variable(e)
	if !ok {
		var names []string
		for _, e := range s.scope.Entities() {
			if e.Kind == check.Variable {
				names = append(names, e.Name)
			}
		}
		if len(names) == 0 {
			return "", fmt.Errorf("unknown parameter %q: no variables have been declared", name)
		}
		return "", fmt.Errorf("unknown parameter %q: %s", name, suggest.Hint(name, names))
	}
	parsed := reflect.New(variable.Type()).Elem()
	if err := parseInto(parsed, text); err != nil {
		if number := (*strconv.NumError)(nil); errors.As(err, &number) {
			err = fmt.Errorf("%q: %w", number.Num, number.Err)
		}
		return "", fmt.Errorf("parameter %s has the type %s: %w", name, check.TypeString(e.Type), err)
	}
	variable.Set(parsed)
	return assignment(name, check.TypeString(e.Type), parsed, text), nil
}

func parseInto(v reflect.Value, text string) error {
	trimmed := strings.TrimSpace(text)
	switch {
	case v.Kind() == reflect.String:
		v.SetString(text)
		return nil
	case v.Type() == reflect.TypeFor[time.Duration]():
		d, err := time.ParseDuration(trimmed)
		v.SetInt(int64(d))
		return err
	case v.Kind() == reflect.Bool:
		b, err := strconv.ParseBool(trimmed)
		v.SetBool(b)
		return err
	case v.CanInt():
		i, err := strconv.ParseInt(trimmed, 10, v.Type().Bits())
		v.SetInt(i)
		return err
	case v.CanUint():
		u, err := strconv.ParseUint(trimmed, 10, v.Type().Bits())
		v.SetUint(u)
		return err
	case v.CanFloat():
		f, err := strconv.ParseFloat(trimmed, v.Type().Bits())
		v.SetFloat(f)
		return err
	case v.Kind() == reflect.Slice && !strings.HasPrefix(trimmed, "["):
		return parseList(v, trimmed)
	}
	decoder := json.NewDecoder(strings.NewReader(text))
	decoder.DisallowUnknownFields()
	if err := decoder.Decode(v.Addr().Interface()); err != nil || !decoder.More() {
		return err
	}
	return errors.New("there is more text after the JSON value")
}

func parseList(v reflect.Value, text string) error {
	if text == "" {
		return nil
	}
	for item := range strings.SplitSeq(text, ",") {
		v.Set(reflect.Append(v, reflect.Zero(v.Type().Elem())))
		if err := parseInto(v.Index(v.Len()-1), strings.TrimSpace(item)); err != nil {
			return err
		}
	}
	return nil
}
