package steps

import (
	"reflect"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// A Helper makes the step for one of its calls in the generated code.
type Helper func(Site) Step

// A Site is one call of a helper.
type Site struct {
	// Next is the step that follows the call.
	Next Step

	arguments, results []place
	argumentReaders    []reader
	resultReaders      []reader
	following          node // the node of Next
}

// helperStep makes the step for a node that calls a helper.
func (f finder) helperStep(n node, helper Helper) Step {
	site := Site{following: *onTrue(n), Next: stepOf(*onTrue(n))}
	for _, argument := range (*childrenOf(n))[1:] {
		p, _ := f.find(argument)
		site.arguments = append(site.arguments, p)
		site.argumentReaders = append(site.argumentReaders, readerOf(argument))
	}
	_, signature := f.find(n.child(0))
	results := []node{n}[:min(1, signature.NumOut())]
	if signature.NumOut() > 1 { // the call is the right side of an assignment
		results = (*childrenOf(*parentOf(n)))[:signature.NumOut()]
	}
	for _, result := range results {
		p, _ := f.find(result)
		site.results = append(site.results, p)
		site.resultReaders = append(site.resultReaders, readerOf(result))
	}
	if isCondition := onFalse(n).exists(); isCondition {
		condition, next, otherwise := site.results[0], site.Next, stepOf(*onFalse(n))
		site.Next = func(frame *Frame) Step {
			if *(*bool)(condition.in(frame)) {
				return next
			}
			return otherwise
		}
	}
	return helper(site)
}

func (s *Site) callReflective(frame *Frame, f func([]reflect.Value) []reflect.Value) {
	arguments := make([]reflect.Value, len(s.argumentReaders))
	for i, read := range s.argumentReaders {
		arguments[i] = read(frame)
	}
	for i, result := range f(arguments) {
		s.resultReaders[i](frame).Set(result)
	}
}

// Reflective returns the helper that calls f.
func Reflective(f func([]reflect.Value) []reflect.Value) Helper {
	return func(site Site) Step {
		return func(frame *Frame) Step {
			site.callReflective(frame, f)
			return site.Next
		}
	}
}

// Blocking is [Reflective] for a function that may wait for another goroutine.
func Blocking(f func([]reflect.Value) []reflect.Value) Helper {
	return func(site Site) Step {
		return func(frame *Frame) Step {
			frame.Wait()
			site.callReflective(frame, f)
			frame.Resume()
			return site.Next
		}
	}
}

// A Mark is a place in a function from which the interpreter can go on.
type Mark struct {
	step  Step
	isSet bool
}

// Set is the helper that puts the mark at its call. It has no step of its own.
func (m *Mark) Set(site Site) Step {
	m.step, m.isSet = site.Next, true
	return site.Next
}

// Stop is the helper that ends a function's body before its deferred calls.
func Stop(Site) Step {
	stop := new(Step) // a closure that captures nothing would be shared by all calls, and so could have no line
	return func(*Frame) Step { return *stop }
}

// OwnDefers is the helper that returns the function's *guard.Defers.
func OwnDefers(site Site) Step {
	return func(frame *Frame) Step {
		*(**guard.Defers)(site.results[0].in(frame)) = frame.defers
		return site.Next
	}
}

// Next is the helper that advances a *guard.Iterator. It returns whether there is an entry, its key and its value.
func Next(site Site) Step {
	iterator, found, key, value := site.arguments[0], site.results[0], site.results[1], site.results[2]
	return func(frame *Frame) Step {
		*(*bool)(found.in(frame)) = (*(**guard.Iterator)(iterator.in(frame))).Next(key.in(frame), value.in(frame))
		return site.Next
	}
}

// LookUp is the helper for m[key]. It may have a second result, which says whether the key is there.
func LookUp(site Site) Step {
	return func(frame *Frame) Step {
		m := site.argumentReaders[0](frame)
		if guard.GoroutinesRunning {
			defer guard.EndMapAccess(guard.BeginMapAccess(m.Pointer(), false))
		}
		found, result := m.MapIndex(site.argumentReaders[1](frame)), site.resultReaders[0](frame)
		if found.IsValid() {
			result.Set(found)
		} else {
			result.SetZero()
		}
		if len(site.results) > 1 {
			*(*bool)(site.results[1].in(frame)) = found.IsValid()
		}
		return site.Next
	}
}

// UpdateMap is the helper for m[key] = value.
func UpdateMap(site Site) Step {
	return func(frame *Frame) Step {
		m := site.argumentReaders[0](frame)
		if guard.GoroutinesRunning {
			defer guard.EndMapAccess(guard.BeginMapAccess(m.Pointer(), true))
		}
		m.SetMapIndex(site.argumentReaders[1](frame), site.argumentReaders[2](frame))
		return site.Next
	}
}
