package grid

import (
	"slices"
	"strings"

	"hyperseed/engine/support/plural"
)

// This file recognises the tables that bibliographic databases export, by the names of their columns.

// The names of the columns in which Scopus, Web of Science, OpenAlex, Lens and similar databases
// list authors. An earlier name is preferred to a later one.
var (
	authorIDs   = strings.Fields("authorsid authorsids authorids authorshipsauthorid authorsauthorid")
	authorNames = strings.Fields("authors authorshipsauthordisplayname authornames authorsname authorfullnames authorshipsrawauthorname")
)

// Authors returns the column of a bibliography that lists the authors' ids, and the
// column that lists their names. A column that is not there is -1.
func Authors(names []string) (byID, byName int) {
	keys := make([]string, len(names))
	for c, name := range names {
		keys[c] = normalName(name)
	}
	first := func(among, wanted []string) int {
		for _, name := range wanted {
			if c := slices.Index(among, name); c >= 0 {
				return c
			}
		}
		return -1
	}
	byID, byName = first(keys, authorIDs), first(keys, authorNames)
	// Web of Science names its columns by tags of two letters.
	if byName < 0 && first(keys, []string{"ti", "ut", "py"}) >= 0 && first(keys, []string{"pt", "so", "ti"}) >= 0 {
		byName = first(keys, []string{"au", "af"})
	}
	if byName < 0 && byID >= 0 {
		byName = first(keys, []string{"author"})
	}
	return byID, byName
}

// HasAuthors reports whether [Authors] finds any column.
func HasAuthors(names []string) bool {
	byID, byName := Authors(names)
	return byID >= 0 || byName >= 0
}

// isExport reports whether the names are surely those of a bibliographic database, whatever the rows below them look like.
func isExport(names []string) bool {
	byID, byName := Authors(names)
	return byName >= 0 && (byID >= 0 || IsPubMed(names) || IndexOf(names, "EID") >= 0 || IndexOf(names, "Lens ID") >= 0)
}

// IsPubMed reports whether the names are those of PubMed's CSV export.
func IsPubMed(names []string) bool {
	return IndexOf(names, "PMID") >= 0 && IndexOf(names, "Authors") >= 0 && (IndexOf(names, "First Author") >= 0 || IndexOf(names, "Citation") >= 0)
}

// alignScopus removes the cells that Scopus writes beyond its header. It gives each of a paper's statements
// on funding a cell, even if the header has fewer columns for them, and so pushes the later cells to the right.
func (g *Grid) alignScopus() {
	end := 0 // the column after those on funding
	for c, name := range g.Header {
		if strings.HasPrefix(name, "Funding ") {
			end = c + 1
		}
	}
	if end == 0 || !isExport(g.Header) {
		return
	}
	long := 0
	for r := g.First; r < g.Len(); r++ {
		row := g.Rows.At(r)
		if extra := len(row) - len(g.Header); extra > 0 && len(g.Row(r)) > len(g.Header) && isScopusRecord(g.Texts(r)) {
			for c := end + copy(row[end:], row[end+extra:]); c < len(row); c++ {
				row[c] = Blank
			}
			long++
		}
	}
	if long > 0 {
		g.cache = nil
		g.Source.Note("Found %s with more cells on funding than the header has. The extra cells were skipped.", plural.Count(long, "row"))
	}
}

// isScopusRecord reports whether a row ends as Scopus ends it, with the database's name or the paper's EID.
func isScopusRecord(texts []string) bool {
	last := texts[len(texts)-1]
	return last == "Scopus" || strings.HasPrefix(last, "2-s2.0-")
}
