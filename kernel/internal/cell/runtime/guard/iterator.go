package guard

import (
	"reflect"
	"unicode/utf8"
	"unsafe"
)

// An Iterator is the state of an interpreted loop over a map or a string.
// Compiled code that takes over such a loop goes on with the same Iterator.
type Iterator struct {
	text     string
	position int

	entries    reflect.MapIter
	address    uintptr      // of the map
	key, value reflect.Type // nil for a string
}

// NewIterator starts a loop over a map or a string.
func NewIterator(subject reflect.Value) *Iterator {
	if subject.Kind() == reflect.String {
		return &Iterator{text: subject.String()}
	}
	i := &Iterator{address: subject.Pointer(), key: subject.Type().Key(), value: subject.Type().Elem()}
	i.entries.Reset(reflect.ValueOf(subject.Interface())) // a copy, since the loop may assign to the map's variable
	return i
}

// Next stores the next key and value at two addresses, or returns false. Either address may be nil.
func (i *Iterator) Next(key, value unsafe.Pointer) bool {
	if i.key == nil {
		return i.nextRune((*int)(key), (*rune)(value))
	}
	if GoroutinesRunning {
		defer EndMapAccess(BeginMapAccess(i.address, false))
	}
	if !i.entries.Next() {
		return false
	}
	if key != nil {
		reflect.NewAt(i.key, key).Elem().SetIterKey(&i.entries)
	}
	if value != nil {
		reflect.NewAt(i.value, value).Elem().SetIterValue(&i.entries)
	}
	return true
}

func (i *Iterator) nextRune(position *int, r *rune) bool {
	if i.position == len(i.text) {
		return false
	}
	decoded, size := utf8.DecodeRuneInString(i.text[i.position:])
	if position != nil {
		*position = i.position
	}
	if r != nil {
		*r = decoded
	}
	i.position += size
	return true
}
