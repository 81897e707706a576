package cell

import (
	"go/token"
	"math/rand/v2"
	"reflect"
	"strings"
	"sync"
	"testing"

	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/syntax"
)

// kernel/e2e/test_debugger.py tests what the debugger shows. These tests check that it changes nothing.

// A stepper is a user who takes random steps, and looks at every variable on the way.
type stepper struct {
	*debugger.Debugger
	t      testing.TB
	random *rand.Rand
	stops  chan struct{}
}

func (s *stepper) Path(source *syntax.Source) string { return source.Name }
func (s *stepper) Stopped(debugger.Reason, string)   { s.stops <- struct{}{} }
func (s *stepper) Continued()                        {}

// debugging runs a test with the debugger on. It stops at the first statement, and then takes at most so many steps.
func debugging(steps int) way {
	return func(t *testing.T, test func(*notebook)) {
		n := newNotebook(t)
		s := &stepper{t: t, random: n.random, stops: make(chan struct{}, 1)}
		s.Debugger = n.NewDebugger(s)
		s.Start()
		var stepping sync.WaitGroup
		defer stepping.Wait()
		defer close(s.stops)
		defer s.End()
		if steps > 0 {
			s.StopAtPanics(debugger.Panics{All: true})
			s.Pause()
			s.SetBreakpoints("In[2]", []int{1})
		}
		stepping.Go(func() {
			for range s.stops {
				motion := debugger.Continue
				if steps--; steps > 0 {
					s.look()
					motion = []debugger.Motion{debugger.StepInto, debugger.StepInto, debugger.StepInto, debugger.StepOver}[s.random.IntN(4)]
				}
				_ = s.Resume(motion) // the test may have ended
			}
		})
		test(n)
	}
}

// look checks that a local variable has the same value in the list as in an expression.
func (s *stepper) look() {
	frames, _ := s.Stack()
	for _, frame := range frames[:min(2, len(frames))] {
		var name, listed string
		var inspector debugger.Inspector
		_ = s.Inspect(func(i debugger.Inspector) {
			inspector = i
			for n, v := range i.Locals(frame) {
				if strings.Contains(v.Summary, "cannot be read") {
					s.t.Errorf("%s, line %d: %s cannot be read", frame.Path, frame.Line, v.Name)
				}
				if token.IsIdentifier(v.Name) && v.Name != "panic" && s.random.IntN(n+1) == 0 {
					name, listed = v.Name, v.Summary
				}
			}
		})
		if name == "" || s.random.IntN(4) > 0 {
			continue
		}
		result, err := s.Evaluate(name, frame)
		if err != nil || len(result.Values) != 1 {
			s.t.Errorf("%s, line %d: %s gives %v, %v", frame.Path, frame.Line, name, result.Values, err)
		} else if got := inspector.Describe("", reflect.ValueOf(result.Values[0])).Summary; got != listed && !strings.Contains(listed, "NaN:") {
			s.t.Errorf("%s, line %d: %s is listed as %s, but evaluates to %s", frame.Path, frame.Line, name, listed, got)
		}
	}
}

func TestCasesWithTheDebuggerOn(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.Kind+"/"+c.Name, func(t *testing.T) { debugging(0)(t, func(n *notebook) { n.runCase(c) }) })
	}
}

func TestSteppingThroughGeneratedPrograms(t *testing.T) {
	compareGenerated(t, *firstSeed, *programs/4, debugging(150))
}

func TestSteppingThroughWrittenPrograms(t *testing.T) { compareWritten(t, debugging(500)) }
