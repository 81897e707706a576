package tables

import (
	"errors"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/grid"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/support/plural"
)

// A countColumn is a column in which a 0 or a "no" says that the row's node is not in the row's group.
type countColumn struct {
	column int // -1 if the table has no such column
	// complete is true if the table has a row for every pair of a node and a group.
	// It is then unlikely that all rows are memberships.
	complete bool
	// isStatus is true if the column holds words such as "Present", "Late" and "Absent".
	isStatus bool
	// negated is true if a 1 or a "yes" says that the node is absent.
	negated bool
}

// absences are the words that say that a person did not take part.
var absences = strings.Split("absent|absence|excused|unexcused|excused absence|unexcused absence|no show|no-show|noshow|"+
	"not present|not attended|did not attend|apologies|abwesend|ausente|assente", "|")

// otherAbsences mean an absence only in a column that is known to hold statuses.
var otherAbsences = strings.Split("a|e|no|sick|ill|leave|on leave|holiday|missed", "|")

func saysAbsent(text string) bool { return isAmong(absences, strings.TrimSuffix(text, ".")) }

func isAmong(words []string, text string) bool {
	return slices.ContainsFunc(words, func(w string) bool { return len(w) == len(text) && strings.EqualFold(w, text) })
}

var statusName = regexp.MustCompile(`(?i)status|attend|presen`)

// isStatusColumn reports whether a column says for each row whether the node was there. A register may use the letters P and A.
func isStatusColumn(g *grid.Grid, c int) bool {
	const maxStatuses = 8
	mayHaveStatuses := g.HasAny("absence", func(text string) bool { return text == "A" || saysAbsent(text) })
	if !mayHaveStatuses || g.Kind(c) != word.Text || g.Distinct(c) < 2 || g.Distinct(c) > maxStatuses {
		return false
	}
	has := func(text string) bool { return g.AnyRow(func(r int) bool { return g.At(r, c) == text }) }
	return statusName.MatchString(g.Name(c)) && has("P") && has("A") || g.AnyRow(func(r int) bool { return saysAbsent(g.At(r, c)) })
}

var presence = regexp.MustCompile(`(?i)^(is_?member|present|attended|membership)$`)

// findCounts looks for a countColumn among the other columns. Its name must show what it
// is, except in a complete table, where its values are enough.
func findCounts(g *grid.Grid, p columnPlan, others []int) countColumn {
	if len(others) == 0 || len(others) > grid.MaxColumns || grid.IsOwnHeader(g.Header) {
		return countColumn{column: -1}
	}
	nodes, groups := g.Distinct(p.node), g.Distinct(p.groups[0])
	complete := len(p.groups) == 1 && nodes*groups == g.DataRows() && min(nodes, groups) > 1
	for _, c := range others {
		if isStatusColumn(g, c) && !isAttributeOf(g, c, p.groups[0]) && (statusName.MatchString(g.Name(c)) || !isAttributeOf(g, c, p.node)) {
			return countColumn{column: c, isStatus: true}
		}
		if saysAbsent(g.Name(c)) && g.All(c, func(text string) bool { return entryOf(text) <= entryYes }) && !isAttributeOf(g, c, p.groups[0]) {
			return countColumn{column: c, negated: true}
		}
	}
	for _, fits := range []func(c int) bool{
		func(c int) bool {
			return (grid.RoleOf(g.Name(c)) == grid.CountRole || presence.MatchString(g.Name(c))) && hasAbsences(g, c, complete, 0)
		},
		func(c int) bool {
			return grid.RoleOf(g.Name(c)) == grid.WeightRole && hasAbsences(g, c, complete, 0) && !isAttributeOf(g, c, p.groups[0])
		},
		func(c int) bool {
			// Under any other name, the column must have as many zeros as a sparse matrix has.
			few := max(g.DataRows()/2, manyRows/2)
			if slices.Contains([]string{"value", "0", "size"}, strings.ToLower(g.Name(c))) || g.Kind(c) == word.Text && len(others) == 1 {
				few = 0
			}
			return complete && hasAbsences(g, c, true, few) && !isAttributeOf(g, c, p.groups[0]) && !isAttributeOf(g, c, p.node)
		},
	} {
		if i := slices.IndexFunc(others, fits); i >= 0 {
			return countColumn{column: others[i], complete: complete}
		}
	}
	return countColumn{column: -1}
}

// hasAbsences reports whether nearly all cells of a column are counts, yes or no, and
// whether more than few of the cells say no, but not all.
func hasAbsences(g *grid.Grid, column int, complete bool, few int) bool {
	absent, unreadable := 0, 0
	maxUnreadable := g.DataRows()/10 + 1
	for r := g.First; r < g.Len() && unreadable <= maxUnreadable; r++ {
		if is, err := (countColumn{column: column, complete: complete}).isAbsent(g, r); err != nil {
			unreadable++
		} else if is {
			absent++
		}
	}
	return unreadable <= maxUnreadable && absent > few && absent < g.DataRows()
}

// isAttributeOf reports whether the column is an attribute of the nodes or groups in
// the column of: each of them has the same value in all its rows.
func isAttributeOf(g *grid.Grid, column, of int) bool {
	owners := make([]int32, g.DataRows())
	for i := range owners {
		owners[i] = int32(g.Cell(g.First+i, of))
	}
	_, clash := soleValues(g, column, owners, len(g.Words.Labels))
	return clash < 0 && isFull(g, column)
}

var errNoCount = errors.New("is not a count, and is not yes or no")

// isAbsent reports whether row r is not a membership. A missing value counts as 0 only in a complete table.
func (c countColumn) isAbsent(g *grid.Grid, r int) (bool, error) {
	if c.column < 0 {
		return false, nil
	}
	text := g.At(r, c.column)
	if c.isStatus {
		return saysAbsent(text) || isAmong(otherAbsences, text), nil
	}
	if text == "" || word.IsMissing(text) {
		return c.complete, nil
	}
	entry := entryOf(text)
	if entry == entryInvalid && !word.IsNumber(text) {
		return false, errNoCount
	}
	return (entry == entryNo) != c.negated, nil
}

// note says how many rows were not memberships. For a status, it also says which words were taken to mean presence.
func (c countColumn) note(g *grid.Grid, absent int) {
	g.Source.Note("Column %s says that there is no membership in %s. The node and the group of each such row were kept.",
		g.ColumnName(c.column), plural.Count(absent, "row"))
	var present []string
	for r := g.First; r < g.Len() && c.isStatus; r++ {
		if is, _ := c.isAbsent(g, r); !is && !slices.Contains(present, g.At(r, c.column)) {
			present = append(present, g.At(r, c.column))
		}
	}
	if len(present) > 1 {
		g.Source.Note("These values were all taken to mean that the node is a member: %s.", word.QuoteAll(present))
	}
}
