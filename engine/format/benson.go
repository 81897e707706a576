package format

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

// A bensonSet is a data set in one of the two layouts of Austin Benson's
// collection, each of which spreads over several files:
//
//	hyperedges-NAME.txt  node-names-NAME.txt  node-labels-NAME.txt
//	NAME-nverts.txt      NAME-simplices.txt   NAME-node-labels.txt
type bensonSet struct {
	format       string
	folder, stem string
	part         string // which of its files the set was found by
}

var (
	hyperedgesFile = regexp.MustCompile(`^(hyperedges|node-names|node-labels|label-names)(?:-(.+))?\.(?i:txt)$`)
	nvertsFile     = regexp.MustCompile(`^(.+?)-(nverts|simplices|times|node-labels|simplex-labels)\.(?i:txt)$`)
)

// bensonSetOf returns the set of which path is a file that holds hyperedges.
func bensonSetOf(path string) (bensonSet, bool) {
	set := bensonPartOf(path)
	if set.part != "hyperedges" && set.part != "nverts" && set.part != "simplices" {
		return bensonSet{}, false
	}
	return set, true
}

func bensonPartOf(path string) bensonSet {
	folder, name := filepath.Dir(path), withoutGz(filepath.Base(path))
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

// mainFile returns the file that holds the hyperedges, given that file, another
// of its set, or their folder.
func mainFile(path string, o Options) (string, error) {
	main := func(set bensonSet) string {
		if set.format == bensonNverts {
			return set.find("nverts")
		}
		return set.find("hyperedges")
	}
	info, err := os.Stat(path)
	if err != nil {
		return path, nil // opening it will say so
	}
	if !info.IsDir() {
		set := bensonPartOf(path)
		if found := main(set); found != "" && set.part != "hyperedges" && set.part != "nverts" && (o.Format == "" || o.Format == set.format) {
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

// beside opens another file of the source's set. It returns nil if there is none.
func (s *source) beside(part string) (*source, error) {
	path := bensonPartOf(s.name).find(part)
	if path == "" || !s.onDisk {
		return nil, nil
	}
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }()
	other := &source{ctx: s.ctx, name: path, options: s.options}
	data, err := unpack(s.ctx, file)
	if err != nil {
		return nil, other.fail(0, "%w", err)
	}
	err = other.decode(data)
	s.notes = append(s.notes, other.notes...)
	return other, err
}

// readBensonHyperedges reads lines of node numbers, where line i of the names
// file names node i.
func readBensonHyperedges(s *source) (*draft, error) {
	list, err := s.beside("node-names")
	named := list != nil
	if err == nil && !named {
		list, err = s.beside("node-labels") // classes, which only tell how many nodes there are
	}
	if err != nil {
		return nil, err
	}
	if list == nil {
		return onGrid(readLines)(s)
	}
	list.text = strings.TrimRight(list.text, " \t\n")
	var names []string
	for _, name := range list.lines() {
		names = append(names, name)
	}
	d := &draft{format: bensonHyperedges, how: "one hyperedge a line, with the nodes listed in " + list.base(), labels: numbered(len(names))}
	for line, fields := range s.numberRows(false) {
		for _, field := range fields {
			v, err := s.index(line, field, "node", len(names))
			if err != nil {
				return nil, fmt.Errorf("%w, the lines of %s; --format lines ignores that file", err, list.base())
			}
			d.edges.add(v)
		}
		d.edges.end()
	}
	if named {
		s.applyNames(d.labels, names)
	}
	return d, nil
}

// readBensonNverts reads a file of sizes, and a file of all members in order.
func readBensonNverts(s *source) (*draft, error) {
	set := bensonPartOf(s.name)
	members, err := s.beside("simplices")
	if err != nil {
		return nil, err
	}
	if set.part != "nverts" || members == nil {
		return nil, s.fail(0, "this layout needs both NAME-nverts.txt and NAME-simplices.txt, in one folder")
	}
	d := &draft{format: bensonNverts, how: "sizes from " + s.base() + ", members from " + members.base()}
	nodes := newLexicon(len(members.text))
	for line, fields := range members.numberRows(false) {
		for _, field := range fields {
			if !isInteger(field) {
				return nil, members.fail(line, "the node %s is not a whole number", quote(field))
			}
			d.edges.add(nodes.number(field))
		}
	}
	total, listed := 0, len(d.edges.items)
	for line, fields := range s.numberRows(false) {
		for _, field := range fields {
			size, ok := natural(field)
			if !ok {
				return nil, s.fail(line, "the size %s is not a count", quote(field))
			}
			if total += size; total > listed {
				return nil, s.fail(line, "the sizes add up to more than the %s in %s", count(listed, "member"), members.base())
			}
			d.edges.ends = append(d.edges.ends, total)
		}
	}
	if total < listed {
		return nil, s.fail(0, "the sizes add up to %d, but %s lists %s", total, members.base(), count(listed, "member"))
	}
	if set.find("times") != "" {
		s.note("Times are ignored, and a hyperedge that recurs is kept each time.")
	}
	list, err := s.beside("node-labels")
	if err == nil && list != nil {
		d.how += ", names from " + list.base()
		err = s.nameByID(nodes, list)
	}
	d.labels = nodes.labels
	return d, err
}

// nameByID reads lines of "id name", which also declare nodes.
func (s *source) nameByID(nodes *lexicon, list *source) error {
	byNode := map[int]string{}
	for line, text := range list.lines() {
		if text == "" || text[0] == '#' || isComment(text) {
			continue
		}
		name := strings.TrimLeft(text, "0123456789")
		id := text[:len(text)-len(name)]
		if id == "" || name != "" && !isGap(rune(name[0])) {
			return list.fail(line, "a line should be a node's number and then its name")
		}
		byNode[nodes.number(id)] = strings.TrimSpace(strings.TrimLeft(name, ",;"))
	}
	names := make([]string, len(nodes.labels))
	for v, name := range byNode {
		names[v] = name
	}
	s.applyNames(nodes.labels, names)
	return nil
}

// applyNames replaces ids by names. Nodes that share a name stay apart, as
// "name (id)", and a node without one keeps its id.
func (s *source) applyNames(ids, names []string) {
	spellings := newLexicon(0)
	uses := map[int]int{}
	for v, name := range names {
		if name == "" {
			names[v] = ids[v]
		}
		uses[spellings.number(names[v])]++
	}
	taken := make(map[string]bool, len(names))
	shared, example := 0, ""
	for v, name := range names {
		number := spellings.number(name)
		label := spellings.labels[number]
		if uses[number] > 1 || taken[label] {
			for label += " (" + ids[v] + ")"; taken[label]; {
				label += " (" + strconv.Itoa(v+1) + ")"
			}
			shared, example = shared+1, label
		}
		ids[v], taken[label] = label, true
	}
	if shared > 0 {
		s.note("%d nodes share a name with another. Each is kept apart by its number, as in %s.", shared, quote(example))
	}
}
