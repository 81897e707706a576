package format

import (
	"archive/zip"
	"bytes"
	"fmt"
	"slices"
	"strings"

	"github.com/xuri/excelize/v2"
)

// readWorkbook reads the one sheet of an .xlsx file that holds a hypergraph.
func readWorkbook(s *source, data []byte) (d *draft, err error) {
	if err := checkArchive(data); err != nil {
		return nil, s.fail(0, "%w", err)
	}
	read, ok := gridReader(s.options.Format)
	if !ok {
		return nil, s.fail(0, "this is a workbook, which cannot be read as %s", s.options.Format)
	}
	grids, err := sheetsOf(s, data)
	if err != nil {
		return nil, s.fail(0, "cannot read the workbook: %w", err)
	}

	// Beside a sheet with a telling header, the others are covers and remarks.
	var names []string
	var failure error
	var tables []*grid
	for _, g := range grids {
		names = append(names, g.sheet)
		if failure = g.findData(); failure == nil && s.options.isHeader(g.header) && g.header != nil {
			tables = append(tables, g)
		}
	}
	switch {
	case len(grids) == 0:
		return nil, s.fail(0, "the workbook is empty")
	case len(grids) == 1 && failure != nil:
		return nil, failure
	case len(grids) == 1:
		tables = grids
	case len(tables) != 1:
		return nil, s.fail(0, "the workbook has the sheets %s; choose one with --sheet", quoteAll(names))
	default:
		s.note("No other sheet has node and group columns; --sheet chooses among %s.", quoteAll(names))
	}
	d, err = read(tables[0])
	s.notes = append(tables[0].s.notes, s.notes...)
	return d, err
}

// checkArchive applies the limits to the sizes that a zip file declares, which
// package zip then holds it to.
func checkArchive(data []byte) error {
	archive, err := zip.NewReader(bytes.NewReader(data), int64(len(data)))
	if err != nil {
		return fmt.Errorf("the workbook is damaged: %w", err)
	}
	var unpacked int64
	workbook := false
	for _, file := range archive.File {
		unpacked += int64(min(file.UncompressedSize64, maxBytes+1))
		workbook = workbook || strings.HasPrefix(file.Name, "xl/workbook") && strings.HasSuffix(file.Name, ".xml")
	}
	if !workbook {
		return fmt.Errorf("this is a zip archive and no .xlsx workbook: unpack it, or save it as .xlsx or CSV")
	}
	return checkSize(unpacked, int64(len(data)))
}

// sheetsOf returns the chosen sheet, or all that are visible and not empty.
func sheetsOf(s *source, data []byte) (grids []*grid, err error) {
	defer func() {
		if fault := recover(); fault != nil { // excelize trusts some indices in the file
			err = fmt.Errorf("%v", fault)
		}
	}()
	// Raw values keep long ids apart, which a cell's format may round.
	book, err := excelize.OpenReader(bytes.NewReader(data), excelize.Options{RawCellValue: true, UnzipSizeLimit: maxBytes, UnzipXMLSizeLimit: maxBytes})
	if err != nil {
		return nil, err
	}
	defer func() { _ = book.Close() }()
	names := book.GetSheetList()
	if wanted := s.options.Sheet; wanted != "" {
		i := columnNamed(names, wanted)
		if i < 0 {
			return nil, fmt.Errorf("it has no sheet %s, only %s", quote(wanted), quoteAll(names))
		}
		names = names[i : i+1]
	} else {
		names = slices.DeleteFunc(names, func(name string) bool { visible, _ := book.GetSheetVisible(name); return !visible })
	}
	for _, name := range names {
		own := *s // each sheet has its own notes
		g := newGrid(&own, len(data))
		g.sheet = name
		if err := g.fillFrom(book); err != nil {
			return nil, err
		}
		if g.rows.len() > 0 {
			grids = append(grids, g)
		}
	}
	return grids, nil
}

// maxSheetCells bounds the blanks that a few far-flung cells can imply.
const maxSheetCells = 30_000_000

func (g *grid) fillFrom(book *excelize.File) error {
	rows, err := book.Rows(g.sheet)
	if err != nil {
		return err
	}
	defer func() { _ = rows.Close() }()
	for number := 1; rows.Next() && g.s.ctx.Err() == nil; number++ {
		cells, err := rows.Columns(excelize.Options{RawCellValue: true})
		if err != nil {
			return err
		}
		for _, cell := range cells {
			g.field(strings.ReplaceAll(cell, "\u00a0", " "))
		}
		if g.endRow(number); len(g.rows.items) > maxSheetCells || number > excelize.TotalRows {
			return fmt.Errorf("the sheet %s is larger than the limit of %d cells or %d rows", quote(g.sheet), maxSheetCells, excelize.TotalRows)
		}
	}
	if err := rows.Error(); err != nil {
		return err
	}
	return g.fillMerged(book)
}

// fillMerged copies the value of cells merged down a column into each of them.
func (g *grid) fillMerged(book *excelize.File) error {
	if _, uniform := g.width(min(g.rows.len(), 1)); uniform && !slices.Contains(g.rows.items, blank) {
		return nil // asking for merged cells parses the whole sheet again
	}
	merged, err := book.GetMergeCells(g.sheet, true)
	if err != nil {
		return err
	}
	extra := map[int][][2]int{} // by row: column and cell
	copies := 0
	for _, area := range merged {
		column, top, err := excelize.CellNameToCoordinates(area.GetStartAxis())
		if err != nil {
			return err
		}
		_, bottom, err := excelize.CellNameToCoordinates(area.GetEndAxis())
		if err != nil {
			return err
		}
		first, found := slices.BinarySearch(g.line, int32(top))
		for r := first + 1; found && r < g.rows.len() && int(g.line[r]) <= bottom; r++ {
			if copies += column; copies > maxSheetCells {
				return fmt.Errorf("the sheet %s has too many merged cells", quote(g.sheet))
			}
			extra[r] = append(extra[r], [2]int{column - 1, g.cell(first, column-1)})
		}
	}
	var rows lists
	for r := range g.rows.len() {
		row := slices.Clone(g.rows.at(r))
		for _, cell := range extra[r] {
			for len(row) <= cell[0] {
				row = append(row, blank)
			}
			if row[cell[0]] == blank {
				row[cell[0]] = cell[1]
			}
		}
		rows.items = append(rows.items, row...)
		rows.end()
	}
	g.rows = rows
	return nil
}
