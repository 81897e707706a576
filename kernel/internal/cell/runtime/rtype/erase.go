package rtype

import (
	"reflect"
	"strconv"
	"sync"
	"unsafe"
)

// Fields that hold the interface or function inside its erased wrapper.
const (
	InterfaceField = "I"
	FunctionField  = "F"
)

var (
	emptyWrapper    = reflect.TypeFor[struct{ I any }]()
	nonEmptyWrapper = reflect.TypeFor[struct{ I interface{ Erased() } }]()
)

// erasedTypes caches the results of [Erase].
var erasedTypes = struct {
	sync.Mutex
	done map[reflect.Type]reflect.Type
	// pending has the named types that are being erased. The builder is nil unless the type refers to itself.
	pending map[reflect.Type]*Builder
}{done: map[reflect.Type]reflect.Type{}, pending: map[reflect.Type]*Builder{}}

// Erase returns the erased type of t, which is the type that yaegi works with. It has the same
// memory layout and calling convention as t, so [Cast] converts between them. It has no methods and
// no unexported fields, and its interfaces and functions are wrapped in structs.
func Erase(t reflect.Type) reflect.Type {
	erasedTypes.Lock()
	defer erasedTypes.Unlock()
	return erase(t)
}

// erasedField returns the name that a struct's field has in the erased type. That name is always exported.
func erasedField(name string) string { return "X" + name }

func erase(t reflect.Type) reflect.Type {
	if erased, ok := erasedTypes.done[t]; ok {
		return erased
	}
	if builder, recursive := erasedTypes.pending[t]; recursive {
		if builder == nil {
			shape := t
			if t.Kind() == reflect.Func {
				shape = reflect.TypeFor[struct{ F func() }]()
			}
			builder = Declare("erased.T"+strconv.Itoa(int(typeOffset(t)&0xffffff)), "erased", shape, 0, 0)
			erasedTypes.pending[t] = builder
		}
		return builder.Type()
	}
	if t.Name() != "" {
		erasedTypes.pending[t] = nil
	}
	erased := eraseStructure(t)
	if builder := erasedTypes.pending[t]; builder != nil {
		builder.SetUnderlying(erased)
		erased = builder.Type()
	}
	delete(erasedTypes.pending, t)
	erasedTypes.done[t] = erased
	return erased
}

func eraseStructure(t reflect.Type) reflect.Type {
	switch t.Kind() {
	case reflect.Pointer:
		return reflect.PointerTo(erase(t.Elem()))
	case reflect.Slice:
		return reflect.SliceOf(erase(t.Elem()))
	case reflect.Array:
		return reflect.ArrayOf(t.Len(), erase(t.Elem()))
	case reflect.Chan:
		return reflect.ChanOf(reflect.BothDir, erase(t.Elem()))
	case reflect.Map:
		return eraseMap(t)
	case reflect.Struct:
		return eraseStruct(t)
	case reflect.Func:
		return eraseFunc(t)
	case reflect.Interface:
		if t.NumMethod() == 0 {
			return emptyWrapper
		}
		return nonEmptyWrapper
	case reflect.Uintptr:
		return Basic(reflect.Uint64)
	case reflect.UnsafePointer:
		return reflect.TypeFor[*byte]()
	}
	return Basic(t.Kind())
}

func eraseMap(t reflect.Type) reflect.Type {
	erased := reflect.MapOf(erase(t.Key()), erase(t.Elem()))
	if kind := t.Key().Kind(); kind != reflect.Struct && kind != reflect.Array {
		return erased
	}
	// The real and the erased type work on the same maps, so the erased type must use the real type's hash function.
	own := Declare(erased.String(), "", erased, 0, 0)
	(*mapType)(unsafe.Pointer(own.value)).hasher = (*mapType)(unsafe.Pointer(descriptorOf(t))).hasher
	return own.Type()
}

func eraseStruct(t reflect.Type) reflect.Type {
	fields := make([]reflect.StructField, t.NumField())
	for i := range fields {
		switch f := t.Field(i); {
		case f.Name == "_":
			fields[i] = reflect.StructField{Name: "_", PkgPath: "main", Type: f.Type}
		case f.IsExported() || f.Anonymous || f.PkgPath == "main":
			fields[i] = reflect.StructField{Name: erasedField(f.Name), Type: erase(f.Type)}
		default: // a cell cannot select this field, so its type can stay
			fields[i] = reflect.StructField{Name: erasedField(f.Name), Type: f.Type}
		}
	}
	return reflect.StructOf(fields)
}

func eraseFunc(t reflect.Type) reflect.Type {
	var in, out []reflect.Type
	for p := range t.Ins() {
		in = append(in, erase(p))
	}
	for r := range t.Outs() {
		out = append(out, erase(r))
	}
	return reflect.StructOf([]reflect.StructField{{Name: FunctionField, Type: reflect.FuncOf(in, out, false)}})
}

// Basic returns the predeclared type of a kind.
func Basic(kind reflect.Kind) reflect.Type { return basics[kind] }

var basics = func() map[reflect.Kind]reflect.Type {
	byKind := map[reflect.Kind]reflect.Type{}
	for _, zero := range []any{
		false, "", 0, int8(0), int16(0), int32(0), int64(0), uint(0), uint8(0), uint16(0), uint32(0), uint64(0),
		uintptr(0), float32(0), 0.0, complex64(0), 0i, unsafe.Pointer(nil),
	} {
		byKind[reflect.TypeOf(zero).Kind()] = reflect.TypeOf(zero)
	}
	return byKind
}()
