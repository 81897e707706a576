package yaegi

import (
	"go/types"
	"reflect"
	"strings"

	"golang.org/x/tools/go/ssa"

	"hyperseed/kernel/internal/cell/front/lower"
	"hyperseed/kernel/internal/cell/runtime/guard"
)

// Helpers do all channel operations, so that an interrupt can end one that blocks.

func (b *body) writeMakeChan(v *ssa.MakeChan) {
	t, size := b.erased(v.Type()), b.asInt(v.Size)
	b.setLine(v.Pos())
	b.assign(v, b.helper([]reflect.Type{intType}, []reflect.Type{t}, func(in []reflect.Value) []reflect.Value {
		n := int(in[0].Int())
		if n < 0 {
			panic(guard.RuntimeError("makechan: size out of range"))
		}
		guard.CheckSize(t.Elem(), n)
		return []reflect.Value{reflect.MakeChan(reflect.ChanOf(reflect.BothDir, t.Elem()), n).Convert(t)}
	})+"("+size+")")
}

func (b *body) writeSend(send *ssa.Send) {
	t := b.erased(send.Chan.Type())
	channel, value := b.path(send.Chan), b.path(send.X)
	b.setLine(send.Pos())
	b.printf("%s(%s, %s)", b.blockingHelper([]reflect.Type{t, t.Elem()}, nil, func(in []reflect.Value) []reflect.Value {
		if !in[0].TrySend(in[1]) {
			guard.Select([]reflect.SelectCase{{Dir: reflect.SelectSend, Chan: in[0], Send: in[1]}})
		}
		return nil
	}), channel, value)
}

func (b *body) writeReceive(v *ssa.UnOp) {
	t := b.erased(v.X.Type())
	out := []reflect.Type{t.Elem()}
	if v.CommaOk {
		out = append(out, boolType)
	}
	channel := b.path(v.X)
	b.setLine(v.Pos())
	b.assign(v, b.blockingHelper([]reflect.Type{t}, out, func(in []reflect.Value) []reflect.Value {
		received, ok := in[0].TryRecv()
		// The channel is not ready, or it is closed. Stopping a run closes channels such as
		// ctx.Done(), so the second case also needs Select, which notices the stop.
		if !ok {
			_, received, ok = guard.Select([]reflect.SelectCase{{Dir: reflect.SelectRecv, Chan: in[0]}})
		}
		return []reflect.Value{received, reflect.ValueOf(ok)}[:len(out)]
	})+"("+channel+")")
}

func (b *body) writeSelect(v *ssa.Select) {
	var (
		operands []ssa.Value
		in       []reflect.Type
		sends    []bool
	)
	for _, state := range v.States {
		t := b.erased(state.Chan.Type())
		isSend := state.Dir == types.SendOnly
		sends = append(sends, isSend)
		operands = append(operands, state.Chan)
		in = append(in, t)
		if isSend {
			operands = append(operands, state.Send)
			in = append(in, t.Elem())
		}
	}
	out, blocking := lower.Tuple(v.Type().(*types.Tuple), b.erased), v.Blocking
	paths := b.paths(operands)
	b.setLine(v.Pos())
	b.assign(v, b.blockingHelper(in, out, func(in []reflect.Value) []reflect.Value { return runSelect(sends, blocking, in) })+"("+strings.Join(paths, ", ")+")")
}

// runSelect returns the chosen case or -1, whether it received, and a value for each receiving case.
func runSelect(sends []bool, blocking bool, operands []reflect.Value) []reflect.Value {
	var cases []reflect.SelectCase
	for _, send := range sends {
		c := reflect.SelectCase{Dir: reflect.SelectRecv, Chan: operands[0]}
		operands = operands[1:]
		if send {
			c.Dir, c.Send = reflect.SelectSend, operands[0]
			operands = operands[1:]
		}
		cases = append(cases, c)
	}
	if !blocking {
		cases = append(cases, reflect.SelectCase{Dir: reflect.SelectDefault})
	}
	chosen, received, ok := guard.Select(cases)
	if chosen == len(sends) {
		chosen = -1
	}
	results := []reflect.Value{reflect.ValueOf(chosen), reflect.ValueOf(ok)}
	for i, send := range sends {
		if !send && i == chosen {
			results = append(results, received)
		} else if !send {
			results = append(results, reflect.Zero(cases[i].Chan.Type().Elem()))
		}
	}
	return results
}
