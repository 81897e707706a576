package steps

import (
	"reflect"
	"strconv"
	"unsafe"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A Frame holds the variables of one call. Its slots are the results, the parameters,
// the captured variables and then the local variables and temporaries.
//
// A frame is used again after its call has returned. That is safe, because go/ssa
// allocates a variable elsewhere if a pointer to it could outlive the call.
type Frame struct {
	yaegiFrame // must be the first field
	guard.Call
	function *Function
	storage  reflect.Value  // a struct with the memory of all slots
	defers   *guard.Defers  // nil unless the function has defer statements
	debugged *debugger.Call // nil unless the call reports to the debugger
}

// storageType returns a struct with a field for each slot.
func (f *Function) storageType() reflect.Type {
	fields := make([]reflect.StructField, len(f.slotTypes))
	for i, t := range f.slotTypes {
		if f.refersElsewhere[i] {
			t = reflect.TypeFor[struct{}]()
		}
		fields[i] = reflect.StructField{Name: "S" + strconv.Itoa(i), Type: t}
	}
	return reflect.StructOf(fields)
}

// newFrame returns a frame in which every variable is zero.
func (f *Function) newFrame() *Frame {
	if frame, ok := f.idleFrames.Get().(*Frame); ok {
		return frame
	}
	f.layOut.Do(func() {
		f.storage = f.storageType()
		f.emptySlots = make([]reflect.Value, len(f.slotTypes))
		for i, t := range f.slotTypes {
			f.emptySlots[i] = reflect.NewAt(t, unsafe.Pointer(&noMemory)).Elem()
			f.offsets = append(f.offsets, f.storage.Field(i).Offset)
		}
	})
	frame := &Frame{function: f, storage: reflect.New(f.storage).Elem()}
	frame.Body, frame.root = &f.body, f.globals
	frame.data = append(frame.data, f.emptySlots...)
	for i, offset := range f.offsets {
		if f.slotTypes[i].Size() > 0 && !f.refersElsewhere[i] {
			headerOf(&frame.data[i]).pointer = unsafe.Add(dataOf(&frame.storage), offset)
		}
	}
	return frame
}

// noMemory is what a slot refers to if it has no memory of its own.
var noMemory byte

// release gives a frame back after its call has returned.
func (f *Frame) release() {
	if f.function.runsOnce {
		return
	}
	f.storage.SetZero()
	f.Caller, f.Step = nil, 0
	f.function.idleFrames.Put(f)
}

// slot returns the address of a result or a variable.
func (f *Frame) slot(i int) unsafe.Pointer { return headerOf(&f.data[i]).pointer }

// execute runs the function, whose arguments are in the frame. It must appear on Go's stack exactly
// once for each call, because package guard matches the two by that name.
//
//go:noinline
func (f *Frame) execute() {
	f.Check()
	if f.function.Debugged != nil && guard.Expression() == nil {
		f.executeDebugged()
		return
	}
	f.function.reportToObserver()
	if guard.IsProfiling() && f.executeProfiled() {
		return
	}
	start := f.function.start
	if f.function.AfterDefers.isSet {
		f.defers = new(guard.Defers)
		f.defers.RunAfter(func() { f.run(f.function.start) })
		f.defers, start = nil, f.function.AfterDefers.step
	}
	f.run(start)
}

func (f *Frame) run(step Step) {
	for step != nil {
		f.Step = step.address()
		step = step(f)
	}
}

func (f *Function) reportToObserver() {
	if observer := guard.Observer.Load(); observer != nil {
		(*observer)(f.body.Function)
	}
}
