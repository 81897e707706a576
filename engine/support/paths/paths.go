// Package paths says what is at a path. Each function follows symbolic links.
//
// This is for hyperseed's own use.
package paths

import "os"

// Exists reports whether there is a file or a folder at the path.
func Exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

// IsFile reports whether the path names anything but a folder. A pipe, as from a shell's <(command), counts as a file.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}

// IsRegular reports whether the path names an ordinary file, which can be read more than once.
func IsRegular(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}
