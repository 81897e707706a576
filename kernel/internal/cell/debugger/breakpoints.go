package debugger

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
	"sync/atomic"

	"hyperseed/kernel/internal/cell/front/syntax"
)

// A file holds the breakpoints of one path. Running code reads them without a lock.
type file struct {
	path  string
	lines atomic.Pointer[[]int]
}

func (f *file) hasBreakpoint(line int) bool {
	lines := f.lines.Load()
	return lines != nil && slices.Contains(*lines, line)
}

func (d *Debugger) file(path string) *file {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.files[path] == nil {
		d.files[path] = &file{path: path}
	}
	return d.files[path]
}

// SetBreakpoints replaces the breakpoints of a path. They take effect at once, also in running code.
func (d *Debugger) SetBreakpoints(path string, lines []int) {
	d.file(path).lines.Store(new(slices.Compact(slices.Sorted(slices.Values(lines)))))
}

// Breakpoints returns the lines that have breakpoints, by path.
func (d *Debugger) Breakpoints() map[string][]int {
	d.mu.Lock()
	defer d.mu.Unlock()
	all := map[string][]int{}
	for path, f := range d.files {
		if lines := f.lines.Load(); lines != nil && len(*lines) > 0 {
			all[path] = *lines
		}
	}
	return all
}

// PlaceBreakpoints moves each line to one on which code can stop, or to 0 if the text has none.
//
// A line inside a statement moves to the start of that statement, and a closing brace moves to the
// statement before it. Any other line, such as a comment or the head of a function, moves to the next
// statement. If the text has a syntax error, the user is still typing, and the lines stay where they are.
func PlaceBreakpoints(text string, lines []int) []int {
	spans, ok := statementSpans(syntax.NewSource("", text), 0)
	placed := slices.Clone(lines)
	if !ok {
		return placed
	}
	slices.SortStableFunc(spans, func(a, b span) int { return a.first - b.first })
	texts := strings.Split(text, "\n")
	for i, line := range lines {
		next, exact := slices.BinarySearchFunc(spans, line, func(s span, line int) int { return s.first - line })
		switch {
		case len(spans) == 0 || line < 1 || line > len(texts):
			placed[i] = 0
		case exact:
		case next == len(spans) || next > 0 && (spans[next-1].last >= line || onlyCloses(texts[line-1])):
			placed[i] = spans[next-1].first
		default:
			placed[i] = spans[next].first
		}
	}
	return placed
}

func onlyCloses(line string) bool {
	line = strings.TrimSpace(line)
	return strings.HasPrefix(line, "}") && !strings.HasSuffix(line, "{")
}

// A span is the lines of a statement, up to the first block inside it.
type span struct{ first, last int }

// statementSpans parses a cell from an offset on, with the code in its magics.
func statementSpans(source *syntax.Source, from int) (spans []span, ok bool) {
	for _, part := range syntax.Segments(source, from, func(string) bool { return false }) {
		if part.TakesRest() {
			rest, ok := statementSpans(source, part.Body)
			return append(spans, rest...), ok
		}
		if part.Magic != "" && !part.HoldsCode() {
			continue
		}
		files := syntax.NewFiles()
		cell, err := files.Parse(source, part.From, part.To)
		if err != nil {
			return nil, false
		}
		add := func(start token.Pos, n ast.Node) {
			if start.IsValid() {
				spans = append(spans, span{files.Place(start).Line, files.Place(endOfHead(n)).Line})
			}
		}
		for _, decl := range cell.Decls {
			for _, spec := range syntax.InitializedVariables(decl) {
				add(spec.Pos(), spec)
			}
		}
		inCase := map[ast.Node]bool{} // the heads of the cases of a select, which are part of that statement
		cell.Inspect(func(n ast.Node) bool {
			if clause, ok := n.(*ast.CommClause); ok {
				inCase[clause.Comm] = true
			} else if statement, ok := n.(ast.Stmt); ok && !inCase[n] {
				add(syntax.StopPosition(statement), n)
			}
			return true
		})
	}
	return spans, true
}

// endOfHead returns the opening brace of the first block in a statement, or else the statement's last character.
func endOfHead(statement ast.Node) token.Pos {
	for n := range ast.Preorder(statement) {
		if block, ok := n.(*ast.BlockStmt); ok {
			return block.Lbrace
		}
	}
	return statement.End() - 1
}
