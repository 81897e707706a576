package command

import (
	"context"
	"time"

	"github.com/alecthomas/kong"

	"hyperseed/engine/figure"
	"hyperseed/engine/outbreak"
)

type protectCommand struct {
	Hyperedges bool `help:"Close hyperedges, in place of vaccinating nodes. The limits and the algorithms are then about hyperedges."`
	outbreakFlags
}

func (protectCommand) Help() string {
	return `A vaccinated node is never infected, and a closed hyperedge infects nobody. The spread before and after is measured on runs ` +
		`that the choice has not seen. There is no certificate, because the saving is not submodular.

The baselines are random, acquaintance, degree, adaptive-h-degree and hypercore. For hyperedges they are random and size.

Examples:
  hyperseed protect davis -k 3 --beta 0.05 --baselines --figure saving.pdf
  hyperseed protect davis -k 2 --beta 0.05 --hyperedges --seeds "Nora Fayette"`
}

func (c *protectCommand) Run(ctx context.Context, parsed *kong.Context) error {
	return c.runAndDraw(ctx, parsed, c.work)
}

func (c *protectCommand) work(ctx context.Context) (result, error) {
	call, err := c.call(ctx, c.Hyperedges)
	if err != nil {
		return result{}, err
	}
	start := time.Now()
	p, err := outbreak.Protect(ctx, call.h, call.process, call.k, call.options)
	if err != nil {
		return result{}, err
	}
	keys := call.keys(p.Choices, p.Notes, p.Runs, time.Since(start).Seconds())
	c.warnBesideJSON(ctx, call.h, call.process)
	return result{text: []any{p.Picks(), p}, figure: func() figure.Figure { return figure.Protection(p) }, json: struct {
		outbreakKeys
		Hyperedges   bool    `json:"hyperedges,omitempty"`
		Before       float64 `json:"before"`
		BeforeStdErr number  `json:"before_stderr"`
		After        float64 `json:"after"`
		AfterStdErr  number  `json:"after_stderr"`
	}{keys, c.Hyperedges, p.Before.Mean, number(p.Before.StdErr), p.After.Mean, number(p.After.StdErr)}}, nil
}
