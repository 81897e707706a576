package main

import (
	"archive/zip"
	"bytes"
	"crypto/sha256"
	"debug/elf"
	"encoding/base64"
	"errors"
	"fmt"
	"maps"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"time"

	"hyperseed/kernel/internal/kernelspec"
	"hyperseed/kernel/internal/lab"
	"hyperseed/kernel/internal/python"
)

// wheelOf makes a wheel for pip from a folder that fill has prepared. The name is empty for a platform that has no wheels.
func wheelOf(dir, release string, p platform) (name string, data []byte, err error) {
	program := "hyperseed"
	if p.system == "windows" {
		program += ".exe"
	}
	tags, err := platformTags(p, filepath.Join(dir, program))
	if err != nil || tags == nil {
		return "", nil, err
	}
	version := pythonVersion(release)
	info, installed := "hyperseed-"+version+".dist-info/", "hyperseed-"+version+".data/"
	files := map[string][]byte{
		info + "METADATA":         []byte(metadata(version)),
		info + "WHEEL":            []byte("Wheel-Version: 1.0\nGenerator: hyperseed\nRoot-Is-Purelib: false\nTag: py3-none-" + strings.Join(tags, "\nTag: py3-none-") + "\n"),
		info + "entry_points.txt": []byte("[papermill.engine]\nhyperseed = hyperseed._papermill:NBClientEngine\n"),
	}
	for _, file := range []string{installed + "scripts/" + program, info + "licenses/LICENSE", info + "licenses/NOTICES.txt"} {
		if files[file], err = os.ReadFile(filepath.Join(dir, path.Base(file))); err != nil {
			return "", nil, err
		}
	}
	maps.Copy(files, python.Files())
	for file, content := range kernelspec.WheelFiles() {
		files[installed+"data/share/jupyter/kernels/"+kernelspec.Name+"/"+file] = content
	}
	data, err = zipWithRecord(files, info+"RECORD")
	return "hyperseed-" + version + "-py3-none-" + strings.Join(tags, ".") + ".whl", data, err
}

func metadata(version string) string {
	text := "Metadata-Version: 2.4\nName: hyperseed\nVersion: " + version + `
Summary: Influence maximisation in hypergraphs, with a Jupyter kernel for Go and a client for Python
License-File: LICENSE
License-File: NOTICES.txt
Requires-Python: >=3.9
Provides-Extra: lab
`
	for _, requirement := range lab.Requirements() {
		text += "Requires-Dist: " + requirement + "; extra == \"lab\"\n"
	}
	return text
}

var (
	releaseParts = regexp.MustCompile(`^(\d+\.\d+\.\d+)(?:[-.]?(a|b|rc|dev)\.?(\d+))?(.*)$`)
	words        = regexp.MustCompile(`[a-z0-9]+`)
)

// pythonVersion writes a release as PEP 440 requires: 1.2.3-rc1 becomes 1.2.3rc1, and any other suffix becomes a local version.
func pythonVersion(release string) string {
	parts := releaseParts.FindStringSubmatch(strings.ToLower(release))
	version := parts[1] + strings.Replace(parts[2], "dev", ".dev", 1) + parts[3]
	if rest := words.FindAllString(parts[4], -1); rest != nil {
		version += "+" + strings.Join(rest, ".")
	}
	return version
}

func platformTags(p platform, program string) ([]string, error) {
	switch p {
	case platform{"linux", "amd64"}:
		return linuxTags(program, "x86_64")
	case platform{"linux", "arm64"}:
		return linuxTags(program, "aarch64")
	case platform{"darwin", "amd64"}:
		return []string{"macosx_12_0_x86_64"}, nil // the oldest that Go 1.26 supports
	case platform{"darwin", "arm64"}:
		return []string{"macosx_12_0_arm64"}, nil
	case platform{"windows", "amd64"}, platform{"windows", "arm64"}:
		return []string{"win_" + p.arch}, nil
	}
	return nil, nil
}

// linuxTags names the oldest C library that the program runs with. A program built without cgo needs no C library.
func linuxTags(program, processor string) ([]string, error) {
	file, err := elf.Open(program)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // it is only read
	symbols, err := file.ImportedSymbols()
	if errors.Is(err, elf.ErrNoSymbols) {
		return []string{"manylinux_2_17_" + processor, "musllinux_1_2_" + processor}, nil
	}
	glibc := 0
	for _, symbol := range symbols {
		var minor int
		if _, err := fmt.Sscanf(symbol.Version, "GLIBC_2.%d", &minor); err == nil {
			glibc = max(glibc, minor, 17)
		}
	}
	if glibc == 0 {
		return []string{"musllinux_1_2_" + processor}, err
	}
	return []string{fmt.Sprintf("manylinux_2_%d_%s", glibc, processor)}, err
}

func zipWithRecord(files map[string][]byte, record string) ([]byte, error) {
	names := slices.Sorted(maps.Keys(files))
	var listing []byte
	for _, name := range names {
		sum := sha256.Sum256(files[name])
		listing = fmt.Appendf(listing, "%s,sha256=%s,%d\n", name, base64.RawURLEncoding.EncodeToString(sum[:]), len(files[name]))
	}
	files[record] = append(listing, record+",,\n"...)

	var out bytes.Buffer
	archive := zip.NewWriter(&out)
	for _, name := range append(names, record) {
		header := &zip.FileHeader{Name: name, Method: zip.Deflate, Modified: time.Now()}
		header.SetMode(0o644)
		if strings.Contains(name, ".data/scripts/") {
			header.SetMode(0o755)
		}
		w, err := archive.CreateHeader(header)
		if err == nil {
			_, err = w.Write(files[name])
		}
		if err != nil {
			return nil, err
		}
	}
	err := archive.Close()
	return out.Bytes(), err
}
