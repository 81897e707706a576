package sweep

import (
	"context"
	"fmt"
	"os"
	"path"
	"path/filepath"
	"slices"

	"hyperseed/engine/dataset"
	"hyperseed/engine/format"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/digest"
	"hyperseed/engine/support/atomicfile"
)

const packedFolder = "packed"

// A packedHIF is a hypergraph that is packed as a HIF file. This form is for a hypergraph that
// comes from a cell, or from several files. Any other file is packed as a plain copy.
type packedHIF struct {
	Path string         `json:"path"`
	Name string         `json:"name"`
	Read format.Options `json:"read,omitzero"` // the options that make its features count again
}

// packedPath returns where a folder keeps its copy of a recorded file.
func packedPath(name, hash string) string {
	return filepath.Join(packedFolder, fmt.Sprintf("%.16s", hash), path.Base(name))
}

func hifPath(s source) string {
	return path.Join(packedFolder, shortHash(s.SHA256+digest.OfAttributes(s.fixed))+".hif.json")
}

// keepPacked copies to the new inputs what the folder has packed as HIF earlier, if that data has not changed.
func (f *folder) keepPacked(g *grid, in *inputs) {
	for _, s := range g.Sources {
		if packed := f.finder().inputs.Data[s.Name].Packed; packed != nil && packed.Path == hifPath(s) {
			data := in.Data[s.Name]
			data.Packed = packed
			in.Data[s.Name] = data
		}
	}
}

// pack copies the user's data into the folder, and records that in the inputs. The named data sets belong
// to other people, so neither they nor hypergraphs that were made from them are packed.
func (f *folder) pack(ctx context.Context, g *grid, in *inputs) (notes []string, err error) {
	files := finder{dir: f.dir, inputs: *in}
	for name, hash := range in.Files {
		if hash == "" || isNamedFile(hash) {
			continue
		}
		content, err := os.ReadFile(files.original(name))
		if err == nil {
			err = atomicfile.Write(filepath.Join(f.dir, packedPath(name, hash)), content)
		}
		if err != nil {
			return nil, err
		}
	}
	for _, s := range g.Sources {
		data := in.Data[s.Name]
		if s.fixed == nil {
			continue
		}
		if _, named := dataset.Lookup(s.fixed.Name()); named && data.Path == "" || isNamedFile(in.Files[data.Path]) {
			notes = append(notes, s.Name+" belongs to other people, so it is named by its hash, and is not packed.")
			continue
		}
		if data.Path != "" && readsAs(ctx, filepath.Join(f.dir, packedPath(data.Path, in.Files[data.Path])), g.read, s.fixed) {
			continue
		}
		if data.Packed, err = f.packAsHIF(ctx, s); err != nil {
			return nil, fmt.Errorf("%s cannot be packed: %w", s.Name, err)
		}
		in.Data[s.Name] = data
	}
	return notes, nil
}

// isNamedFile reports whether a hash is that of the file of a named data set.
func isNamedFile(hash string) bool {
	return hash != "" && slices.ContainsFunc(dataset.All(), func(info dataset.Info) bool { return info.SHA256 == hash })
}

// readsAs reports whether a file is read as the hypergraph h, with all its attributes.
func readsAs(ctx context.Context, path string, options format.Options, h *hypergraph.Hypergraph) bool {
	read, err := format.Read(ctx, path, options)
	return err == nil && digest.Of(read) == digest.Of(h) && digest.OfAttributes(read) == digest.OfAttributes(h)
}

func (f *folder) packAsHIF(ctx context.Context, s source) (*packedHIF, error) {
	packed := &packedHIF{Path: hifPath(s), Name: s.fixed.Name(), Read: format.OptionsToRestore(s.fixed)}
	file := filepath.Join(f.dir, filepath.FromSlash(packed.Path))
	if _, err := format.Write(ctx, s.fixed, file); err != nil {
		return nil, err
	}
	read, err := format.Read(ctx, file, packed.Read)
	if err == nil && digest.Of(read) != s.SHA256 {
		err = fmt.Errorf("its copy %s is read as another hypergraph", file)
	}
	return packed, err
}
