// Package notebooks holds the notebooks that come with hyperseed.
package notebooks

import (
	"embed"
	"io/fs"
)

// Tour is the notebook to open first.
const Tour = "tour.ipynb"

//go:embed *.ipynb course
var files embed.FS

// Files returns the notebooks, and the files that go with them.
func Files() fs.FS { return files }
