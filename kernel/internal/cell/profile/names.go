package profile

import (
	"go/token"
	"maps"
	"path"
	"reflect"
	"regexp"
	"runtime"
	"slices"
	"strings"

	"hyperseed/kernel/internal/cell/front/check"
	"hyperseed/kernel/internal/cell/runtime/generic"
)

const (
	enginePath  = "hyperseed/engine/"
	genericPath = "hyperseed/kernel/internal/cell/runtime/generic."
)

// These rows have work that hyperseed does for the cell, and that would otherwise be blamed on a library or on a line.
var (
	showingResult = function{name: "(showing the cell's value)"}
	crossing      = function{name: "(calls between compiled and interpreted code)"}
)

// libraryNames gives the functions of libraries the names that users know. It has the functions that
// cells get in place of library functions, such as guard's version of time.Sleep, by their names on Go's stack.
type libraryNames map[string]function

func newLibraryNames(overrides map[string]any) libraryNames {
	// go/types writes (*sync.Mutex).Lock, which becomes sync.Mutex.Lock.
	withoutBrackets := strings.NewReplacer("(", "", "*", "", ")", "")
	names, uses := libraryNames{}, map[string]int{}
	for _, symbols := range []map[string]any{overrides, generic.Implementations()} {
		for fullName, symbol := range symbols {
			v := reflect.ValueOf(symbol)
			if v.Kind() != reflect.Func {
				continue
			}
			onStack := strings.TrimSuffix(runtime.FuncForPC(v.Pointer()).Name(), "-fm")
			uses[onStack]++
			if f, ok := publicFunction(withoutBrackets.Replace(fullName)); ok {
				names[onStack] = f
			} else if fullName == check.PreludePath+".resultᐧ" {
				names[onStack] = showingResult
			}
		}
	}
	maps.DeleteFunc(names, func(onStack string, _ function) bool { return uses[onStack] > 1 }) // it could be either function
	return names
}

// calls returns the calls that users can name, among consecutive frames of libraries. Those are the function that
// the user's code has called, which has the index callee, the generic functions that it has called through
// reflection, and the engine's public functions. callee may be -1.
func (n libraryNames) calls(frames []runtime.Frame, callee int) (calls stack) {
	for i, goFrame := range frames {
		if i != callee && !strings.HasPrefix(goFrame.Function, enginePath) && !strings.HasPrefix(goFrame.Function, genericPath) {
			continue
		}
		f, ok := n[goFrame.Function]
		if !ok {
			f, ok = publicFunction(goFrame.Function)
		}
		if !ok && i == callee {
			f, ok = methodOfHiddenType(goFrame.Function)
		}
		if ok && (len(calls) == 0 || calls[len(calls)-1].function != f) {
			calls = append(calls, frame{function: f})
		}
	}
	return calls
}

// crossingFunctions do most of the work of a call between compiled and interpreted code.
// The rest is in functions of package reflect that Go leaves out of stacks.
var crossingFunctions = []string{stepsPath + ".(*closure).callFromCompiledCode", "reflect.funcLayout", "reflect.moveMakeFuncArgPtrs"}

// isCrossing reports whether a goroutine is passing arguments or results between compiled and interpreted code,
// given the frames of libraries at the inner end of its stack.
func isCrossing(frames []runtime.Frame) bool {
	for _, goFrame := range frames {
		if slices.Contains(crossingFunctions, goFrame.Function) {
			return true
		}
		if strings.HasPrefix(goFrame.Function, genericPath) {
			break
		}
	}
	return false
}

// calleeOfCompiled returns the index of the function that compiled code has called, or -1. Generated code may lie between the two.
func calleeOfCompiled(frames []runtime.Frame) int {
	i := len(frames) - 1
	for i >= 0 && strings.HasPrefix(frames[i].Function, "plugin/") {
		i--
	}
	return i
}

// calleeOfInterpreted returns the index of the function that interpreted code has called, or -1 if the frames are only the interpreter's own work.
func calleeOfInterpreted(frames []runtime.Frame) int {
	for i, goFrame := range slices.Backward(frames) {
		name, isStep := strings.CutPrefix(goFrame.Function, stepsPath)
		switch {
		case isStep && strings.Contains(name, ".returning["):
			return i - 1
		case goFrame.Function == "reflect.Value.call" && i+2 < len(frames) && strings.Contains(frames[i+2].Function, ".throughReflect."):
			if i > 0 && strings.HasPrefix(frames[i-1].Function, "reflect.") { // the call is only being prepared
				return -1
			}
			return i - 1
		}
	}
	return -1
}

var (
	// decoration matches what Go's name for a function has beyond its package, its receiver and its own name:
	// type arguments, the marks of a pointer receiver, and the numbers of function literals and loop bodies.
	decoration = regexp.MustCompile(`\[.*\]|[(*)]|(\.(func|gowrap|deferwrap)\d|-range\d|-fm).*`)
	hiddenPath = regexp.MustCompile(`(^|/)(internal|vendor)(/|$)|^hyperseed/(kernel|engine/support|stdlib/frontend)|^plugin/|^github.com/traefik/yaegi`)
	version    = regexp.MustCompile(`[/.]v\d+$`)
)

// splitName splits Go's name for a function into the path of its package, and either the function or a type and its method.
func splitName(name string) (pkg string, parts []string) {
	name = decoration.ReplaceAllString(name, "")
	folder, last := path.Split(name)
	parts = strings.Split(last, ".")
	return strings.ReplaceAll(folder+parts[0], "%2e", "."), parts[1:]
}

// publicFunction names a function as spread.Estimate, or a method as Hypergraph.Members. It returns false if users cannot call it by name.
func publicFunction(name string) (function, bool) {
	pkg, parts := splitName(name)
	if len(parts) == 0 || hiddenPath.MatchString(pkg) || slices.ContainsFunc(parts, func(part string) bool { return !token.IsExported(part) }) {
		return function{}, false
	}
	if len(parts) == 1 {
		parts = []string{packageName(pkg), parts[0]}
	}
	return function{name: parts[0] + "." + parts[1], pkg: pkg}, true
}

// methodOfHiddenType names a method that the user's code has reached through an interface, or through an embedded field.
func methodOfHiddenType(name string) (function, bool) {
	pkg, parts := splitName(name)
	if len(parts) != 2 || !token.IsExported(parts[1]) || hiddenPath.MatchString(pkg) {
		return function{}, false
	}
	return function{name: "method " + parts[1], pkg: pkg}, true
}

func packageName(importPath string) string {
	return path.Base(version.ReplaceAllString(importPath, ""))
}
