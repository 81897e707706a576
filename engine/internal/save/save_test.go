package save

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestAPrivateFileStaysPrivate(t *testing.T) {
	path := filepath.Join(t.TempDir(), "labels.csv")
	if err := os.WriteFile(path, []byte("old"), 0o600); err != nil {
		t.Fatal(err)
	}
	if err := File(path, []byte("newer")); err != nil {
		t.Fatal(err)
	}
	if info, err := os.Stat(path); err != nil || info.Mode().Perm() != 0o600 || info.Size() != 5 {
		t.Error(info, err)
	}
}

func TestOnlyRegularFilesAreReplaced(t *testing.T) {
	if err := File(t.TempDir(), nil); err == nil || !strings.Contains(err.Error(), "not a regular file") {
		t.Error(err)
	}
}
