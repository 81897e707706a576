package format_test

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"os"
	"path/filepath"
	"runtime"
	"strings"
	"testing"

	"hyperseed/engine/format"
)

func TestLimitsRefuseCheaply(t *testing.T) {
	var member, archive bytes.Buffer
	megabyte := bytes.Repeat([]byte("1\n"), 1<<19)
	packer := gzip.NewWriter(&member)
	_, _ = packer.Write(megabyte)
	_ = packer.Close()
	w := zip.NewWriter(&archive)
	if _, err := w.CreateRaw(&zip.FileHeader{Name: "xl/workbook.xml", Method: zip.Deflate, UncompressedSize64: 1 << 40}); err != nil {
		t.Fatal(err)
	}
	_ = w.Close()

	files := []string{
		"nodes.hgr", "1 1000000000000\n1\n",
		"hyperedges.hgr", "99999999999999999999999 1\n1\n",
		"many.hgf", "50000000 1\n1=1\n",
		"nodes.mtx", mtx + "coordinate pattern general\n1000000000000 1 1\n1 1\n",
		"deep.json", strings.Repeat("[", 1e5),
		"bomb.txt.gz", strings.Repeat(member.String(), 100),
		"bomb.xlsx", archive.String(),
		"huge.txt", "",
	}
	folder := folderWith(t, files...)
	if err := os.Truncate(filepath.Join(folder, "huge.txt"), 1<<30+1); err != nil {
		t.Fatal(err)
	}
	for i := 0; i < len(files); i += 2 {
		var before, after runtime.MemStats
		runtime.ReadMemStats(&before)
		_, err := format.Read(t.Context(), filepath.Join(folder, files[i]))
		runtime.ReadMemStats(&after)
		wantError(t, err, files[i], "limit")
		if used := (after.TotalAlloc - before.TotalAlloc) >> 20; used > 32 {
			t.Errorf("%s: allocated %d MiB", files[i], used)
		}
	}
}

// A large gzip file is measured first and unpacked afterwards.
func TestLargeGzipIsWhole(t *testing.T) {
	text := "1 2 3\n" + strings.Repeat("#"+strings.Repeat(" ", 1000)+"\n", 5000) + "3 4\n"
	h, err := readText(t, "a.gz", string(gzipped([]byte(text))))
	wantShape(t, h, err, "1,2,3|3,4")
}
