package guard

import (
	"reflect"
	"runtime"
	"strings"
	"sync"

	"hyperseed/engine/support/interpreter"
	"hyperseed/kernel/internal/cell/runtime/rtype"
)

// backgroundPlugins has the package path of each plugin that the user has not asked for.
var backgroundPlugins sync.Map

// RegisterBackgroundPlugin records that the user has not asked for a plugin. load is any function of that plugin.
func RegisterBackgroundPlugin(load any) { backgroundPlugins.Store(packageOfPlugin(load), true) }

func init() { interpreter.SetCompiledOnRequest(compiledOnRequest) }

func compiledOnRequest(value any) bool {
	function := rtype.FunctionOf(reflect.ValueOf(value))
	if function == nil {
		return false
	}
	for slot := rtype.SlotOf(function); slot != nil; slot = rtype.SlotOf(function) {
		function = slot.Get()
	}
	name := runtime.FuncForPC(*(*uintptr)(function)).Name()
	_, inBackground := backgroundPlugins.Load(packageOf(name))
	isInterpreted := strings.HasPrefix(name, "reflect.") // compiled code reaches the interpreter through reflect.MakeFunc
	return !isInterpreted && !inBackground
}
