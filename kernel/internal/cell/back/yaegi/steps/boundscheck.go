package steps

import (
	"fmt"
	"reflect"

	"hyperseed/kernel/internal/cell/runtime/guard"
)

// yaegi leaves bounds checks to reflect, whose panics give neither the index nor the length. A check
// in the generated code would double the cost of indexing. So the checks are in the steps.

// BoundsError panics as Go does for an index or a length that is out of range.
func BoundsError(format string, args ...any) {
	panic(guard.RuntimeError("runtime error: " + fmt.Sprintf(format, args...)))
}

func indexError(i, length int) {
	if i < 0 {
		BoundsError("index out of range [%d]", i)
	}
	BoundsError("index out of range [%d] with length %d", i, length)
}

func intOf(v reflect.Value) int {
	if v.CanInt() {
		return int(v.Int())
	}
	return int(v.Uint())
}

// checkedIndexing takes the place of interp.getIndexArray, for any index into a slice, an array or a string.
func checkedIndexing(n node) Step {
	indexed, index := indexedReaderOf(n.child(0)), readerOf(n.child(1))
	next, otherwise := stepOf(*onTrue(n)), stepOf(*onFalse(n))
	slot := *slotOf(n)
	branches := onFalse(n).exists() // the element is the condition of an if
	return func(frame *Frame) Step {
		all, number := indexed(frame), index(frame)
		i := intOf(number)
		if i < 0 && number.CanUint() {
			BoundsError("index out of range [%d] with length %d", number.Uint(), all.Len())
		} else if uint(i) >= uint(all.Len()) {
			indexError(i, all.Len())
		}
		element := all.Index(i)
		frame.data[slot] = element
		if branches && !element.Bool() {
			return otherwise
		}
		return next
	}
}

// checkedSlicing returns a step that checks the bounds of x[low:], x[low:high] or x[low:high:max],
// and then runs yaegi's own step.
func checkedSlicing(slice Step, operands []node) Step {
	sliced := indexedReaderOf(operands[0])
	var bounds []reader
	for _, operand := range operands[1:] {
		bounds = append(bounds, readerOf(operand))
	}
	return func(frame *Frame) Step {
		all := sliced(frame)
		limit, limitName := all.Len(), "length"
		values := [3]int{1: limit}
		if all.Kind() == reflect.Slice {
			limit, limitName = all.Cap(), "capacity"
		}
		for i, bound := range bounds {
			values[i] = intOf(bound(frame))
		}
		low, high, most := values[0], values[1], values[2]
		if len(bounds) == 3 {
			checkLimit("[::%d]", most, limit, limitName)
			checkOrder("[:%d:]", "[:%d:%d]", high, most)
			checkOrder("[%d::]", "[%d:%d:]", low, high)
		} else {
			checkLimit("[:%d]", high, limit, limitName)
			checkOrder("[%d:]", "[%d:%d]", low, high)
		}
		return slice(frame)
	}
}

const badSlice = "slice bounds out of range "

func checkLimit(shape string, bound, limit int, limitName string) {
	if bound < 0 {
		BoundsError(badSlice+shape, bound)
	} else if bound > limit {
		BoundsError(badSlice+shape+" with %s %d", bound, limitName, limit)
	}
}

func checkOrder(negative, reversed string, bound, next int) {
	if bound < 0 {
		BoundsError(badSlice+negative, bound)
	} else if bound > next {
		BoundsError(badSlice+reversed, bound, next)
	}
}
