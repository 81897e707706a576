package sweep

import (
	"context"
	"crypto/sha256"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"hyperseed/engine/support/own"
	"hyperseed/engine/support/paths"
)

// DeclareFile says that your Go file reads another file, and returns the path from which to read it.
// Call it at the top level of the Go file. A relative path starts at the folder of the Go file.
//
//	var weights = must(os.ReadFile(must(sweep.DeclareFile(ctx, "weights.csv"))))
//
// A sweep or a benchmark hashes the declared files together with your code. So it computes your points again
// when such a file changes, and [Verify] can check that it has the right file. In a cell, the path is returned as it is.
func DeclareFile(ctx context.Context, path string) (string, error) { return own.Declare(ctx, path) }

// A userFile is a Go file, a Python file or a file of seed lists that a plan names in With.
type userFile struct {
	own.Source
	declared map[string]declaredFile // by the path that the code has given
}

type declaredFile struct{ place, hash string }

// hash returns the SHA-256 of the file's text. If the file declares other files, the hash covers them too.
func (f userFile) hash() string {
	hash := sha256.New()
	hash.Write(f.Text)
	for _, path := range slices.Sorted(maps.Keys(f.declared)) {
		_, _ = fmt.Fprintf(hash, "\x00%q %s", path, f.declared[path].hash) // a hash does not fail
	}
	return fmt.Sprintf("%x", hash.Sum(nil))
}

// loadFiles runs a user's files, and notes which other files they declare.
func loadFiles(ctx context.Context, sources []own.Source, locate own.Locator) ([]userFile, own.Code, error) {
	files := make([]userFile, len(sources))
	for i, source := range sources {
		files[i] = userFile{source, map[string]declaredFile{}}
	}
	defined, err := own.Load(own.WithLocator(ctx, func(source own.Source, path string) (string, error) {
		place, err := locate(source, path)
		if err != nil || !paths.IsFile(place) {
			return place, err // own.Declare explains a file that is missing or is a folder
		}
		hash, err := hashOfFile(place)
		files[slices.IndexFunc(files, func(f userFile) bool { return f.Path == source.Path })].declared[path] = declaredFile{place, hash}
		return place, err
	}), sources...)
	return files, defined, err
}

func hashOfFile(path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer func() { _ = file.Close() }()
	hash := sha256.New()
	_, err = io.Copy(hash, file)
	return fmt.Sprintf("%x", hash.Sum(nil)), err
}
