package steps

import (
	"go/token"
	"reflect"
	"runtime"
	"strings"
	"sync"
	"unsafe"

	"github.com/traefik/yaegi/interp"
)

// A Step is yaegi's type bltn. It does one node's work in a frame, and returns the next step, or nil at the end.
type Step func(*Frame) Step

// A node is a *node of package interp.
type node struct{ pointer unsafe.Pointer }

// A reader returns the value of a node in a frame.
type reader = func(*Frame) reflect.Value

// stepOf returns a node's step. If there is none yet, it makes the steps of all that the node leads to.
//
//go:linkname stepOf github.com/traefik/yaegi/interp.getExec
func stepOf(node) Step

//go:linkname readerOf github.com/traefik/yaegi/interp.genValue
func readerOf(node) reader

// indexedReaderOf is readerOf, but it follows a pointer to an array.
//
//go:linkname indexedReaderOf github.com/traefik/yaegi/interp.genValueArray
func indexedReaderOf(node) reader

// field returns an unexported field of one of yaegi's structs, which must have the size of T.
func field[T any](of reflect.Type, name string) reflect.StructField {
	f, ok := of.FieldByName(name)
	if !ok || f.Type.Size() != reflect.TypeFor[T]().Size() {
		panic("yaegi has changed the field " + name + " of " + of.String())
	}
	return f
}

var (
	rootField        = field[node](reflect.TypeFor[interp.Program](), "root")
	globalFrameField = field[*Frame](reflect.TypeFor[interp.Interpreter](), "frame")
)

// nodeField returns an accessor for a field of yaegi's nodes.
func nodeField[T any](name string) func(node) *T {
	offset := field[T](rootField.Type.Elem(), name).Offset
	return func(n node) *T { return (*T)(unsafe.Add(n.pointer, offset)) }
}

var (
	childrenOf, parentOf     = nodeField[[]node]("child"), nodeField[node]("anc")
	startOf                  = nodeField[node]("start")
	onTrue, onFalse          = nodeField[node]("tnext"), nodeField[node]("fnext")
	generatorOf, execOf      = nodeField[func(node)]("gen"), nodeField[Step]("exec")
	slotTypesOf, slotOf      = nodeField[[]reflect.Type]("types"), nodeField[int]("findex")
	identifierOf, positionOf = nodeField[string]("ident"), nodeField[token.Pos]("pos")
)

func rootOf(program *interp.Program) node {
	return *(*node)(unsafe.Add(unsafe.Pointer(program), rootField.Offset))
}

func globalFrameOf(instance *interp.Interpreter) *yaegiFrame {
	return *(**yaegiFrame)(unsafe.Add(unsafe.Pointer(instance), globalFrameField.Offset))
}

// yaegiFrame has the layout of yaegi's frames, up to the last field that the remaining steps of yaegi use.
type yaegiFrame struct {
	_    uint64
	_    unsafe.Pointer
	root *yaegiFrame // holds the global variables
	_    *yaegiFrame
	data []reflect.Value
}

func init() {
	var f yaegiFrame
	theirs := globalFrameField.Type.Elem()
	if field[*yaegiFrame](theirs, "root").Offset != unsafe.Offsetof(f.root) || field[[]reflect.Value](theirs, "data").Offset != unsafe.Offsetof(f.data) {
		panic("yaegi has changed its frames")
	}
}

func (n node) exists() bool     { return n.pointer != nil }
func (n node) child(i int) node { return (*childrenOf(n))[i] }

// walk visits n and all the nodes below it.
func (n node) walk(visit func(node)) {
	visit(n)
	for _, child := range *childrenOf(n) {
		child.walk(visit)
	}
}

var generatorNames sync.Map // by code address

// operation names the function of package interp that makes the node's step.
func (n node) operation() string {
	address := reflect.ValueOf(*generatorOf(n)).Pointer()
	name, known := generatorNames.Load(address)
	if !known {
		full := runtime.FuncForPC(address).Name()
		name = full[strings.LastIndexByte(full, '.')+1:]
		generatorNames.Store(address, name)
	}
	return name.(string)
}

// skipNops moves an edge past the nodes that do nothing. Those are each goto, and the assignment after an operator.
func skipNops(next *node) {
	for next.exists() && next.operation() == "nop" {
		after := *onTrue(*next)
		if !after.exists() || after.operation() == "_return" { // yaegi loops for ever if two edges lead to a bare return
			return
		}
		*next = after
	}
}
