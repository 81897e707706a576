package debugadapter

import (
	"crypto/rand"
	"encoding/binary"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"github.com/google/go-dap"

	"hyperseed/engine/support/paths"
	"hyperseed/kernel/internal/cell/debugger"
	"hyperseed/kernel/internal/cell/front/syntax"
)

// A client finds the cell that a path refers to by computing this path for each of its cells:
// the prefix, the MurmurHash2 of the cell's text, and the suffix.
const (
	hashSeed   = 0xC70F6907 // as in ipykernel
	cellSuffix = ".go"
)

// sources holds the texts of cells and files, by path. It is safe for concurrent use.
type sources struct {
	prefix string // a folder, which is made when the first cell is dumped
	texts  sync.Map
}

func newSources() *sources {
	// JupyterLab shows "Cell [3]" in place of a path only if that path contains "ipykernel_".
	folder := "hyperseed_as_ipykernel_" + rand.Text()[:10]
	return &sources{prefix: filepath.Join(os.TempDir(), folder) + string(filepath.Separator)}
}

// add remembers a text, and returns its path.
func (s *sources) add(source *syntax.Source) string {
	path := source.Path
	if path == "" {
		path = fmt.Sprint(s.prefix, murmur2([]byte(source.Text), hashSeed), cellSuffix)
	}
	s.texts.Store(path, source.Text)
	return path
}

// text returns the text of a path. For a file, that is the text that was run, even if the file has changed since.
func (s *sources) text(path string) (string, error) {
	if text, ok := s.texts.Load(path); ok {
		return text.(string), nil
	}
	if !paths.IsRegular(path) {
		return "", fmt.Errorf("there is no cell or file with the path %q", path)
	}
	return syntax.ReadFile(path)
}

func (s *sources) remove() { _ = os.RemoveAll(s.prefix) } // the kernel is exiting, and can tell nobody

func (a *Adapter) dumpCell(arguments struct{ Code string }) (any, error) {
	path := a.sources.add(syntax.NewSource("", arguments.Code))
	// The file is for clients that open it themselves. JupyterLab does not, so debugging works without it.
	if os.MkdirAll(a.sources.prefix, 0o700) == nil {
		_ = os.WriteFile(path, []byte(arguments.Code), 0o600)
	}
	return object{"sourcePath": path}, nil
}

func (a *Adapter) source(arguments struct{ Source dap.Source }) (any, error) {
	text, err := a.sources.text(arguments.Source.Path)
	return dap.SourceResponseBody{Content: text, MimeType: "text/x-go"}, err
}

// modules lists the files that cells have run, so that the user can open them and set breakpoints.
func (a *Adapter) modules(arguments dap.ModulesArguments) (any, error) {
	_ = a.debugger.Inspect(func(i debugger.Inspector) { // if a cell is running, the last list stays
		a.lastModules = []dap.Module{}
		for _, file := range i.Files() {
			a.lastModules = append(a.lastModules, dap.Module{Id: len(a.lastModules), Name: file.Name, Path: a.sources.add(file)})
		}
	})
	return object{"modules": page(a.lastModules, arguments.StartModule, arguments.ModuleCount), "totalModules": len(a.lastModules)}, nil
}

// murmur2 is Austin Appleby's MurmurHash2, with 32 bits.
func murmur2(data []byte, seed uint32) uint32 {
	const multiplier = 0x5bd1e995
	hash := seed ^ uint32(len(data))
	for ; len(data) >= 4; data = data[4:] {
		word := binary.LittleEndian.Uint32(data) * multiplier
		hash = hash*multiplier ^ (word^word>>24)*multiplier
	}
	if len(data) > 0 {
		var last [4]byte
		copy(last[:], data)
		hash = (hash ^ binary.LittleEndian.Uint32(last[:])) * multiplier
	}
	hash = (hash ^ hash>>13) * multiplier
	return hash ^ hash>>15
}
