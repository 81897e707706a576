package command

import (
	"context"
	"path/filepath"
	"slices"
	"strings"

	"hyperseed/engine/dataset"
	"hyperseed/engine/table"
)

type dataCommand struct {
	List  listCommand  `cmd:"" default:"withargs" help:"List the data sets, and where each is (the default)."`
	Fetch fetchCommand `cmd:"" help:"Download data sets into the cache, for work offline."`
}

func (dataCommand) Help() string {
	return `The data sets davis and workplace are built in. For the paper's eight data sets, hyperseed looks in $HYPERSEED_DATA and then in the cache. ` +
		`If a file is in neither place, hyperseed downloads it, unless HYPERSEED_OFFLINE=1.`
}

type listCommand struct{ output }

func (c *listCommand) Run(ctx context.Context) error {
	return c.run(ctx, func(ctx context.Context) (result, error) { return list(ctx, dataset.All()), nil })
}

type fetchCommand struct {
	Names []string `arg:"" optional:"" help:"The data sets. The default is all of them."`
	output
}

func (c *fetchCommand) Run(ctx context.Context) error {
	return c.run(ctx, func(ctx context.Context) (result, error) {
		names := c.Names
		if len(names) == 0 {
			names = dataset.PaperNames()
		}
		var fetched []dataset.Info
		for _, name := range names {
			if _, err := dataset.Fetch(ctx, name); err != nil {
				return result{}, err
			}
			info, _ := dataset.Lookup(name)
			fetched = append(fetched, info)
		}
		return list(ctx, fetched), nil
	})
}

func list(ctx context.Context, sets []dataset.Info) result {
	type entry struct {
		Name       string `json:"name"`
		Nodes      int    `json:"nodes"`
		Hyperedges int    `json:"hyperedges"`
		About      string `json:"about"`
		Credit     string `json:"credit"`
		Terms      string `json:"terms"`
		Available  bool   `json:"available"`
		Path       string `json:"path,omitempty"`
	}
	var entries []entry
	var terms []string
	setsWith := map[string][]string{} // the names of the data sets that have each of the terms of use
	t := table.New("", "name", "nodes", "hyperedges", "where", "made by")
	for _, info := range sets {
		path, err := info.Path()
		where := filepath.Dir(path)
		switch {
		case err != nil:
			remark(ctx, "warning: %v", err)
			where = "damaged"
		case info.File == "":
			where = "built in"
		case path == "":
			where = "not fetched"
		}
		t.Add(info.Name, info.Nodes, info.Hyperedges, where, info.Credit)
		available := path != "" || info.File == ""
		entries = append(entries, entry{info.Name, info.Nodes, info.Hyperedges, info.About, info.Credit, info.Terms, available, path})
		setsWith[info.Terms] = append(setsWith[info.Terms], info.Name)
		if !slices.Contains(terms, info.Terms) {
			terms = append(terms, info.Terms)
		}
	}
	for _, text := range terms {
		t.Note(strings.Join(setsWith[text], ", ") + ": " + text + ".")
	}
	return result{json: map[string]any{"datasets": entries}, text: []any{t}}
}
