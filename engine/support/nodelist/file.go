package nodelist

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"

	"hyperseed/engine/format/records"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/compact"
	"hyperseed/engine/internal/digest"
	"hyperseed/engine/internal/seedlists"
)

// seedColumn matches a cell that holds only the word "seed".
var seedColumn = regexp.MustCompile(`(?im)(^|[,;|\t])[ "]*seed[ "]*([,;|\t]|$)`)

// inFile returns the nodes of h that a file lists. The file may be a list of labels as for format.ReadNodes,
// a table with the column seed, or the output of hyperseed seeds --json. If the file
// names its data, exactly one of its lists must be for h.
//
// If the nodes of h stand for hyperedges, the file is a list of labels, or the output of hyperseed seeds --hyperedges --json.
func inFile(ctx context.Context, path string, h *hypergraph.Hypergraph) ([]int, error) {
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	text, err := records.Decode(path, content)
	if err != nil {
		return nil, err
	}
	// Labels can look like anything, so the other forms are tried only if the text is not a list of labels.
	nodes, err := records.Nodes(path, text, h)
	switch {
	case err == nil:
		return nodes, ctx.Err()
	case strings.HasPrefix(strings.TrimSpace(text), "{"):
		return fromJSON(path, text, h)
	case seedColumn.MatchString(text) && !(*compact.Graph)(h).IsDual():
		return fromTable(path, content, h)
	}
	return nil, err
}

func fromJSON(path, text string, h *hypergraph.Hypergraph) ([]int, error) {
	var printed struct {
		Dataset string   `json:"dataset"`
		Seeds   []string `json:"seeds"`
		Chosen  []string `json:"chosen"`
	}
	if err := json.Unmarshal([]byte(text), &printed); err != nil {
		return nil, fmt.Errorf("%s: this is not the output of hyperseed seeds --json: %w", path, err)
	}
	labels, key, flags := printed.Seeds, "seeds", "--json"
	if (*compact.Graph)(h).IsDual() { // the seeds are nodes, whose labels may well be those of some hyperedges too
		labels, key, flags = printed.Chosen, "chosen", "--hyperedges --json"
	}
	if labels == nil {
		return nil, fmt.Errorf("%s: this is not the output of hyperseed seeds %s, because it has no list %q", path, flags, key)
	}
	if !isFor(seedlists.List{Data: printed.Dataset}, h) {
		return nil, fmt.Errorf("%s: these seeds were picked for %q, and not for %q", path, printed.Dataset, h.Name())
	}
	nodes, err := h.Nodes(labels...)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return nodes, nil
}

func fromTable(path string, content []byte, h *hypergraph.Hypergraph) ([]int, error) {
	algorithms, err := seedlists.ParseSeeds(path, content)
	if err != nil {
		return nil, err
	}
	var (
		found             seedlists.List
		makers, otherData []string
	)
	for _, algorithm := range algorithms {
		for _, list := range algorithm.Lists {
			if !isFor(list, h) {
				otherData = append(otherData, fmt.Sprintf("%q", list.Data))
				continue
			}
			maker := cmp.Or(algorithm.Name, "a list")
			if list.Replicate != "" {
				maker += " in replicate " + list.Replicate
			}
			found, makers = list, append(makers, maker)
		}
	}
	switch len(makers) {
	case 0:
		slices.Sort(otherData)
		return nil, fmt.Errorf("%s: there are no seeds for %q, only for %s", path, h.Name(), someOf(slices.Compact(otherData)))
	case 1:
		if found.SHA256 != "" && found.SHA256 != digest.Of(h) {
			return nil, fmt.Errorf("%s: these seeds were picked for other data that is called %q, as the column data_sha256 shows", found.Place(), h.Name())
		}
		return found.Nodes(h)
	}
	return nil, fmt.Errorf("%s: there are %d lists of seeds for %q (%s); keep only the rows of one list", path, len(makers), h.Name(), someOf(makers))
}

// isFor accepts a list that does not name its data, because the user has then given it for h.
func isFor(list seedlists.List, h *hypergraph.Hypergraph) bool {
	return list.Data == "" || list.IsFor(h)
}

// someOf joins the first few names for a message.
func someOf(names []string) string {
	const shown = 5
	if len(names) > shown {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:shown], ", "), len(names)-shown)
	}
	return strings.Join(names, ", ")
}
