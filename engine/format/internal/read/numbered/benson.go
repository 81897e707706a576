package numbered

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"hyperseed/engine/format/internal/choose"
	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/read/tables"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// A bensonSet is a data set in one of the two layouts of Austin Benson's
// collection. Each layout has several files:
//
//	hyperedges-NAME.txt  node-names-NAME.txt  node-labels-NAME.txt
//	NAME-nverts.txt      NAME-simplices.txt   NAME-node-labels.txt  NAME-times.txt
type bensonSet struct {
	format       string
	folder, stem string
	part         string // the file by which the set was found, such as "nverts"
}

const (
	bensonHyperedges = "benson-hyperedges"
	bensonNverts     = "benson-nverts"
)

// BensonHyperedges is hyperedges-NAME.txt, with the files beside it that describe its nodes.
var BensonHyperedges = choose.Format{
	Name:  bensonHyperedges,
	Takes: []string{"--header", "--separator"},
	Declared: func(s *source.Source) bool {
		set, _ := bensonSetOf(s.Name)
		return set.format == bensonHyperedges && s.OnDisk && set.describesNodes()
	},
	Read: readBensonHyperedges,
}

// BensonNverts is NAME-nverts.txt and NAME-simplices.txt.
var BensonNverts = choose.Format{
	Name:     bensonNverts,
	Declared: func(s *source.Source) bool { set, _ := bensonSetOf(s.Name); return set.format == bensonNverts },
	Read:     readBensonNverts,
}

// SetName returns the name of the data set that a file of Benson's belongs to, or "".
func SetName(path string) string {
	set, _ := bensonSetOf(path)
	return set.stem
}

var (
	hyperedgesFile = regexp.MustCompile(`^(hyperedges|node-names|node-labels|label-names)(?:-(.+))?\.(?i:txt)$`)
	nvertsFile     = regexp.MustCompile(`^(.+?)-(nverts|simplices|times|node-labels|simplex-labels)\.(?i:txt)$`)
)

// bensonSetOf returns the set that a file belongs to, if that file holds hyperedges.
func bensonSetOf(path string) (bensonSet, bool) {
	set := bensonPartOf(path)
	if set.part != "hyperedges" && set.part != "nverts" && set.part != "simplices" {
		return bensonSet{}, false
	}
	return set, true
}

func bensonPartOf(path string) bensonSet {
	folder, name := filepath.Dir(path), source.WithoutGz(filepath.Base(path))
	if m := hyperedgesFile.FindStringSubmatch(name); m != nil {
		return bensonSet{bensonHyperedges, folder, m[2], m[1]}
	}
	if m := nvertsFile.FindStringSubmatch(name); m != nil {
		return bensonSet{bensonNverts, folder, m[1], m[2]}
	}
	return bensonSet{}
}

func (b bensonSet) fileName(part string) string {
	if b.format == bensonNverts {
		return b.stem + "-" + part + ".txt"
	}
	return strings.TrimSuffix(part+"-"+b.stem, "-") + ".txt"
}

// find returns the path of a part of the set, or "".
func (b bensonSet) find(part string) string {
	for _, packed := range []string{"", ".gz"} {
		path := filepath.Join(b.folder, b.fileName(part)+packed)
		if _, err := os.Stat(path); err == nil && b.format != "" {
			return path
		}
	}
	return ""
}

func (b bensonSet) describesNodes() bool {
	return b.find("node-names") != "" || b.find("node-labels") != ""
}

// MainFile returns the file that holds the hyperedges of one of Benson's data sets. The path may
// be that file, another file of the set, or their folder. Any other file's path is returned unchanged.
func MainFile(path string, o source.Options) (string, error) {
	main := func(set bensonSet) string {
		if set.format == bensonNverts {
			return set.find("nverts")
		}
		return set.find("hyperedges")
	}
	info, err := os.Stat(path)
	if err != nil {
		return path, nil // the caller reports the error when it opens the file
	}
	if !info.IsDir() {
		set := bensonPartOf(path)
		isMain := set.part == "hyperedges" || set.part == "nverts"
		formatFits := o.Format == "" || o.Format == set.format
		if found := main(set); found != "" && !isMain && formatFits {
			return found, nil
		}
		return path, nil
	}
	entries, err := os.ReadDir(path)
	if err != nil {
		return "", err
	}
	found := ""
	for _, entry := range entries {
		if file := main(bensonPartOf(filepath.Join(path, entry.Name()))); file != "" {
			if found != "" && file != found {
				return "", fmt.Errorf("the folder %s holds several data sets; name one file, such as %s", path, found)
			}
			found = file
		}
	}
	if found == "" {
		return "", fmt.Errorf("%s is a folder, and holds neither hyperedges-NAME.txt nor NAME-nverts.txt; name a file", path)
	}
	return found, nil
}

// beside opens another file of the source's set. It returns nil if there is no such file.
func beside(s *source.Source, part string) (*source.Source, error) {
	path := bensonPartOf(s.Name).find(part)
	if path == "" || !s.OnDisk {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	other := &source.Source{Ctx: s.Ctx, Name: path, Options: s.Options}
	if err = other.Load(file); err == nil {
		err = other.Decode()
	}
	s.Notes = append(s.Notes, other.Notes...)
	return other, err
}

// readBensonHyperedges reads lines of node numbers, where line i of the names
// file names node i.
func readBensonHyperedges(s *source.Source) (*draft.Draft, error) {
	list, err := beside(s, "node-names")
	named := list != nil
	if err == nil && !named {
		list, err = beside(s, "node-labels") // this file holds classes, so it gives only the number of nodes
	}
	if err != nil {
		return nil, err
	}
	if list == nil {
		g, err := grid.Split(s)
		if err == nil {
			err = g.FindData()
		}
		if err != nil {
			return nil, err
		}
		d, err := tables.Lines.ReadCells(g)
		if err == nil {
			d.Format = tables.Lines.Name
		}
		return d, err
	}
	list.Text = strings.TrimRight(list.Text, " \t\n")
	var names []string
	for _, name := range list.Lines() {
		names = append(names, name)
	}
	d := &draft.Draft{How: "one hyperedge a line, with the nodes listed in " + list.Base(), Labels: draft.Numbered(len(names))}
	for line, fields := range numberRows(s, false) {
		for _, field := range fields {
			v, err := index(s, line, field, "node", len(names))
			if err != nil {
				return nil, fmt.Errorf("%w, which is the number of lines in %s; set %s to ignore that file", err, list.Base(), s.Setting(source.Options{Format: "lines"}))
			}
			d.Edges.Add(v)
		}
		d.Edges.End()
	}
	if named {
		draft.ApplyNames(s, d.Labels, names)
	}
	return d, nil
}

// readBensonNverts reads a file of sizes, and a file of all members in order.
func readBensonNverts(s *source.Source) (*draft.Draft, error) {
	set := bensonPartOf(s.Name)
	members, err := beside(s, "simplices")
	if err != nil {
		return nil, err
	}
	if set.part != "nverts" || members == nil {
		return nil, s.Fail(0, "this layout needs both NAME-nverts.txt and NAME-simplices.txt, in one folder")
	}
	d := &draft.Draft{How: "sizes from " + s.Base() + ", members from " + members.Base()}
	nodes := draft.NewInterner(len(members.Text))
	for line, fields := range numberRows(members, false) {
		for _, field := range fields {
			if !word.IsInteger(field) {
				return nil, members.Fail(line, "the node %s is not a whole number", word.Quote(field))
			}
			d.Edges.Add(nodes.Number(field))
		}
	}
	total, listed := 0, len(d.Edges.Items)
	for line, fields := range numberRows(s, false) {
		for _, field := range fields {
			size, ok := word.Natural(field)
			if !ok {
				return nil, s.Fail(line, "the size %s is not a whole number of at least 0", word.Quote(field))
			}
			total += size
			if total > listed {
				return nil, s.Fail(line, "the sizes add up to more than the %s in %s", plural.Count(listed, "member"), members.Base())
			}
			d.Edges.EndAt(total)
		}
	}
	if total < listed {
		return nil, s.Fail(0, "the sizes add up to %d, but %s lists %s", total, members.Base(), plural.Count(listed, "member"))
	}
	addTimes(s, d)
	list, err := beside(s, "node-labels")
	if err == nil && list != nil {
		d.How += ", names from " + list.Base()
		err = nameByID(s, nodes, list)
	}
	d.Labels = nodes.Labels
	return d, err
}

// addTimes gives the hyperedges the attribute "time", if the set has a file of times.
// The hyperedges can be used without their times, so a fault in that file is only a note.
func addTimes(s *source.Source, d *draft.Draft) {
	list, err := beside(s, "times")
	if err != nil {
		s.Note("The times are ignored, because their file cannot be read: %v.", err)
	}
	if err != nil || list == nil {
		return
	}
	var times []any
	for line, fields := range numberRows(list, false) {
		for _, field := range fields {
			if whole, err := strconv.Atoi(field); err == nil {
				times = append(times, whole)
			} else if time, ok := word.Number(field); ok {
				times = append(times, time)
			} else {
				s.Note("The times are ignored, because line %d of %s holds %s, which is not a number.", line, list.Base(), word.Quote(field))
				return
			}
		}
	}
	if len(times) != d.Edges.Len() {
		s.Note("The times are ignored, because %s lists %s for %s.", list.Base(), plural.Count(len(times), "time"), plural.Count(d.Edges.Len(), "hyperedge"))
		return
	}
	for e, time := range times {
		d.EdgeValues.Set("time", e, time)
	}
	d.How += ", times from " + list.Base()
}

// nameByID reads lines of "id name", which also declare nodes.
func nameByID(s *source.Source, nodes *draft.Interner, list *source.Source) error {
	byNode := map[int]string{}
	for line, text := range list.Lines() {
		if text == "" || text[0] == '#' || source.IsComment(text) {
			continue
		}
		name := strings.TrimLeft(text, "0123456789")
		id := text[:len(text)-len(name)]
		if id == "" || name != "" && !isGap(rune(name[0])) {
			return list.Fail(line, "a line should be a node's number and then its name")
		}
		byNode[nodes.Number(id)] = strings.TrimSpace(strings.TrimLeft(name, ",;"))
	}
	names := make([]string, len(nodes.Labels))
	for v, name := range byNode {
		names[v] = name
	}
	draft.ApplyNames(s, nodes.Labels, names)
	return nil
}
