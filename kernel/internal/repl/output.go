package repl

import (
	"encoding/base64"
	"fmt"
	"os"
	"path/filepath"
	"sync"

	"hyperseed/stdlib/frontend"
)

// output prints what cells display as plain text. A picture goes to a
// temporary file, whose path is printed for the user to open.
type output struct {
	mu       sync.Mutex
	dir      string
	pictures int
}

func (o *output) Display(b frontend.Bundle, _ string) {
	text := b.String()
	if encoded, ok := b.Data[frontend.PNG].(string); ok {
		if path, err := o.save(encoded); err != nil {
			text += " cannot be saved: " + err.Error()
		} else {
			text += " " + path
		}
	}
	if text != "" {
		fmt.Println(text)
	}
}

func (o *output) Update(b frontend.Bundle, id string) { o.Display(b, id) }
func (o *output) Clear(bool)                          {}

func (o *output) save(encoded string) (path string, err error) {
	picture, err := base64.StdEncoding.DecodeString(encoded)
	if err != nil {
		return "", err
	}
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.dir == "" {
		if o.dir, err = os.MkdirTemp("", "hyperseed-"); err != nil {
			return "", err
		}
	}
	o.pictures++
	path = filepath.Join(o.dir, fmt.Sprintf("%d.png", o.pictures))
	return path, os.WriteFile(path, picture, 0o600)
}
