package format_test

import (
	"archive/zip"
	"io/fs"
	"strings"
	"testing"

	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
)

func checkOutcome(t *testing.T, h *hypergraph.Hypergraph, err error) {
	if err != nil && !strings.Contains(err.Error(), "fuzz") {
		t.Errorf("the error does not name the file: %v", err)
	}
	if err == nil && !strings.HasPrefix(h.Notes()[0], "Read as ") {
		t.Errorf("the notes do not say how the file was read: %q", h.Notes())
	}
}

// FuzzReaders gives each input to detection, and to every reader of one file.
func FuzzReaders(f *testing.F) {
	for _, c := range readable {
		f.Add(c.text)
	}
	for _, c := range refused {
		f.Add(c.text)
	}
	for _, c := range clean {
		f.Add(c.text)
	}
	all := []options{{}, {Header: "yes"}, {NodeColumn: "2", GroupColumns: []string{"1", "3"}}, {Transpose: true}}
	for _, name := range format.Names() {
		all = append(all, options{Format: name})
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, o := range all {
			h, err := readText(t, "fuzz", text, o)
			checkOutcome(t, h, err)
		}
	})
}

func FuzzBenson(f *testing.F) {
	f.Add("2\n1\n", "1\n2\n2\n", "1 a\n2 a\n")
	f.Fuzz(func(t *testing.T, sizes, members, names string) {
		for _, files := range [][]string{
			{"fuzz-nverts.txt", sizes, "fuzz-simplices.txt", members, "fuzz-node-labels.txt", names},
			{"hyperedges-fuzz.txt", members, "node-names-fuzz.txt", names},
		} {
			h, err := format.Read(t.Context(), folderWith(t, files...))
			checkOutcome(t, h, err)
		}
	})
}

// FuzzSheet changes a sheet's XML, since a changed archive only fails its checksum.
func FuzzSheet(f *testing.F) {
	file := workbook(f, "C4:C5", memberships)
	archive, err := zip.NewReader(strings.NewReader(file), int64(len(file)))
	if err != nil {
		f.Fatal(err)
	}
	const part = "xl/worksheets/sheet2.xml"
	sheet, err := fs.ReadFile(archive, part)
	if err != nil {
		f.Fatal(err)
	}
	f.Add(sheet)
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var changed strings.Builder
		w := zip.NewWriter(&changed)
		for _, entry := range archive.File {
			if entry.Name != part {
				_ = w.Copy(entry)
			} else if to, err := w.CreateHeader(&zip.FileHeader{Name: part}); err == nil {
				_, _ = to.Write(sheet)
			}
		}
		_ = w.Close()
		h, err := readText(t, "fuzz.xlsx", changed.String())
		checkOutcome(t, h, err)
	})
}
