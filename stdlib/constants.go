package stdlib

import (
	"go/constant"
	"go/token"
	"go/types"
	"os"
	"path"
	"path/filepath"
	"runtime"
)

// systemConstants are the constants whose values differ between the systems
// that hyperseed is built for. The export data has those of linux/amd64.
var systemConstants = map[string]map[string]any{
	"os": {
		"DevNull": os.DevNull, "PathSeparator": os.PathSeparator, "PathListSeparator": os.PathListSeparator,
		"O_RDONLY": os.O_RDONLY, "O_WRONLY": os.O_WRONLY, "O_RDWR": os.O_RDWR, "O_APPEND": os.O_APPEND,
		"O_CREATE": os.O_CREATE, "O_EXCL": os.O_EXCL, "O_SYNC": os.O_SYNC, "O_TRUNC": os.O_TRUNC,
	},
	"path/filepath": {"Separator": filepath.Separator, "ListSeparator": filepath.ListSeparator},
	"runtime":       {"GOOS": runtime.GOOS, "GOARCH": runtime.GOARCH},
}

// declareSystemConstants gives a package this system's constants before its
// export data is read: the reader keeps the names that are already declared.
func declareSystemConstants(loaded map[string]*types.Package, importPath string) {
	for name, value := range systemConstants[importPath] {
		if loaded[importPath] == nil {
			loaded[importPath] = types.NewPackage(importPath, path.Base(importPath))
		}
		declare := func(kind types.BasicKind, value constant.Value) {
			pkg := loaded[importPath]
			pkg.Scope().Insert(types.NewConst(token.NoPos, pkg, name, types.Typ[kind], value))
		}
		switch value := value.(type) {
		case int:
			declare(types.Int, constant.MakeInt64(int64(value)))
		case rune:
			declare(types.UntypedRune, constant.MakeInt64(int64(value)))
		case string:
			kind := types.UntypedString
			if importPath == "runtime" {
				kind = types.String
			}
			declare(kind, constant.MakeString(value))
		}
	}
}
