// Package python connects the engine with Python, in both directions. It holds the source of the Python
// package hyperseed, answers that package's requests, and runs users' Python functions as algorithms.
//
// The two languages are always separate processes, joined by a pair of pipes. Go cannot be loaded
// into Python as a library, because it hangs after a fork. Either side may be the parent:
//
//   - "import hyperseed" starts "hyperseed serve", which calls [Serve].
//   - For --with mine.py, [Load] starts a Python, called a worker. The client in the worker then talks to its parent.
//
// Each message is one line of JSON. Python sends requests, and Go replies under the same id. Several
// requests may be open at once. Until it replies, Go may send progress bars, or ask Python to run a function:
//
//	→ {"id": 1, "method": "run", "command": "load", "names": ["davis"]}
//	← {"id": 1, "result": {"loaded": {"handle": 7, …}, …}}
//	→ {"id": 2, "method": "run", "command": "compare", "handles": [7], "flags": ["--k=2", "--algorithms=mine"], "functions": [{"name": "mine", …}]}
//	← {"id": 2, "ask": 8, "select": {"function": "mine", "hypergraph": {"handle": 9, …}, "k": 2, …}}
//	→ {"method": "answer", "ask": 8, "answer": {"seeds": ["Nora Fayette", "Evelyn Jefferson"]}}
//	← {"id": 2, "result": {"json": {…}, "text": "…", …}}
//
// A handle is the number of a hypergraph or a figure that Go keeps for Python. A worker makes
// one request, "work", which is never answered. Go uses it to ask for the file to be run, and then for seeds.
//
// The client always comes from the same release as the program, so the messages are not promised to anybody.
package python

import (
	"embed"
	"io/fs"
)

//go:embed hyperseed/*.py hyperseed/py.typed
var client embed.FS

// Files returns the files of the Python package, by their paths in a wheel.
func Files() map[string][]byte {
	files := map[string][]byte{}
	paths, _ := fs.Glob(client, "hyperseed/*")
	for _, path := range paths {
		files[path], _ = client.ReadFile(path) // it is embedded
	}
	return files
}
