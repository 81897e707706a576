package format

import (
	"slices"
	"strings"
	"unicode"
)

// A role is what a column's name says about its content.
type role int

const (
	unknownRole role = iota
	nodeRole
	groupRole
	nameRole   // "name": the nodes, unless another column has a claim
	idRole     // "id": of a node, of a group, or just of the row
	listRole   // "members": many nodes in one cell or row
	sourceRole // with targetRole: the ends of a graph's edges, or a node and its group
	targetRole
)

var roles = func() map[string]role {
	all := map[string]role{}
	for r, words := range map[role]string{
		nodeRole: "node vertex person member actor author user participant individual student employee " +
			"character gene protein metabolite woman agent item product ingredient legislator senator player " +
			"customer reviewer director",
		groupRole: "group hyperedge edge simplex event committee club team paper publication organisation organization " +
			"community project class course meeting film movie scene affiliation board basket transaction recipe reaction pathway thread " +
			"company firm groups hyperedges edges events clubs teams",
		nameRole:   "name fullname",
		idRole:     "id",
		listRole:   "members nodes people persons authors participants actors women",
		sourceRole: "source from src",
		targetRole: "target to dst",
	} {
		for _, word := range strings.Fields(words) {
			all[word] = r
		}
	}
	return all
}()

// roleOf sees through spellings such as "Person ID" and "group_name".
func roleOf(name string) role {
	if len(name) > 32 {
		return unknownRole
	}
	key := strings.Map(func(r rune) rune {
		if strings.ContainsRune(" _-.", r) {
			return -1
		}
		return unicode.ToLower(r)
	}, name)
	for _, suffix := range []string{"", "id", "name", "label"} {
		if r := roles[strings.TrimSuffix(key, suffix)]; r != unknownRole {
			return r
		}
	}
	return unknownRole
}

func isPlural(name string) bool {
	return roleOf(name) == listRole || roleOf(name) == groupRole && strings.HasSuffix(strings.ToLower(name), "s") && !strings.EqualFold(name, "class")
}

// columnsWith returns the columns whose names have one of the roles.
func columnsWith(names []string, wanted ...role) []int {
	var columns []int
	for c, name := range names {
		if slices.Contains(wanted, roleOf(name)) {
			columns = append(columns, c)
		}
	}
	return columns
}

func hasRole(names []string, wanted ...role) bool { return len(columnsWith(names, wanted...)) > 0 }

// namedColumns returns the column options that are names and not numbers.
func (o Options) namedColumns() []string {
	return slices.DeleteFunc(append([]string{o.NodeColumn}, o.GroupColumns...), func(c string) bool { return c == "" || isInteger(c) })
}

func columnNamed(names []string, name string) int {
	if c := slices.Index(names, name); c >= 0 {
		return c
	}
	return slices.IndexFunc(names, func(n string) bool { return strings.EqualFold(n, strings.TrimSpace(name)) })
}

// isHeader reports whether names are beyond doubt those of a table's columns.
func (o Options) isHeader(names []string) bool {
	if o.Header == "no" {
		return false
	}
	if named := o.namedColumns(); len(named) > 0 {
		return !slices.ContainsFunc(named, func(name string) bool { return columnNamed(names, name) < 0 })
	}
	if len(names) == 2 && roleOf(names[1]) == listRole && (roleOf(names[0]) == nameRole || strings.EqualFold(names[0], "title")) {
		return true
	}
	return hasRole(names, nodeRole, nameRole, listRole) && hasRole(names, groupRole) || hasRole(names, sourceRole) && hasRole(names, targetRole)
}

// countsMembers recognises "Member 1", "Member 2" and so on.
func countsMembers(names []string) bool {
	for i, name := range names {
		stem := strings.TrimRight(name, "0123456789")
		n, ok := natural(name[len(stem):])
		if !ok || n != i && n != i+1 || roleOf(stem) != nodeRole && roleOf(stem) != nameRole {
			return false
		}
	}
	return len(names) > 1
}
