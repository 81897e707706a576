package lower

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// UsesChance reports whether an instruction may have another result in another run of the same program.
// Both back ends then set interpreter.ChanceFlag, so that the engine checks whether an algorithm repeats.
func UsesChance(instruction ssa.Instruction) bool {
	switch v := instruction.(type) {
	case *ssa.Range:
		_, isMap := v.X.Type().Underlying().(*types.Map)
		return isMap
	case *ssa.Call:
		fn := v.Call.StaticCallee()
		if fn == nil || !Imported(fn) || fn.Signature.Recv() != nil {
			return false
		}
		switch name := fn.Object().Name(); fn.Object().Pkg().Path() {
		case "math/rand", "math/rand/v2", "crypto/rand":
			return !strings.HasPrefix(name, "New")
		case "maps":
			return slices.Contains([]string{"All", "Keys", "Values"}, name)
		case "time":
			return name == "Now" // as in rand.NewSource(time.Now().UnixNano())
		}
	}
	return false
}
