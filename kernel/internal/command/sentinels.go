package command

import (
	"context"
	"time"

	"github.com/alecthomas/kong"

	"hyperseed/engine/figure"
	"hyperseed/engine/outbreak"
)

type sentinelsCommand struct {
	Objective  string  `default:"detected" enum:"detected,time,infected" help:"What to choose for: detected, time or infected."`
	Certify    bool    `help:"Prove what share of the best possible gain the sentinels have."`
	Confidence float64 `default:"0.99" help:"The certificate is true with at least this probability."`
	outbreakFlags
}

func (sentinelsCommand) Help() string {
	return `An outbreak is detected in the first step in which a sentinel is infected. The objectives are:
  detected  the highest chance of detection by step T
  time      the earliest detection, where a missed outbreak counts as T + 1
  infected  the fewest nodes infected before the step of detection

There is a certificate under every process. The baselines are random, acquaintance and degree.

Examples:
  hyperseed sentinels davis -k 2 --certify
  hyperseed sentinels davis -k 3 --beta 0.05 --objective time --baselines`
}

func (c *sentinelsCommand) Run(ctx context.Context, parsed *kong.Context) error {
	if err := checkConfidence(c.Confidence); err != nil {
		return err
	}
	return c.runAndDraw(ctx, parsed, c.work)
}

// gainCertificate is the part of the JSON result that --certify adds. The bounds are on the gain over having no sentinels.
type gainCertificate struct {
	Guarantee  float64 `json:"guarantee"`
	Confidence float64 `json:"confidence"`
	Lower      float64 `json:"lower"`
	Upper      float64 `json:"upper"`
}

func (c *sentinelsCommand) work(ctx context.Context) (result, error) {
	call, err := c.call(ctx, false)
	if err != nil {
		return result{}, err
	}
	call.options.Objective, call.options.Certify, call.options.Confidence = outbreak.Objective(c.Objective), c.Certify, c.Confidence
	start := time.Now()
	d, err := outbreak.Sentinels(ctx, call.h, call.process, call.k, call.options)
	if err != nil {
		return result{}, err
	}
	keys := call.keys(d.Choices, d.Notes, d.Runs, time.Since(start).Seconds())
	c.warnBesideJSON(ctx, call.h, call.process)
	var certified *gainCertificate
	if proof := d.Certificate; proof != nil {
		certified = &gainCertificate{proof.Guarantee, proof.Confidence, proof.Lower, proof.Upper}
	}
	return result{text: []any{d.Picks(), d}, figure: func() figure.Figure { return figure.Detection(d) }, json: struct {
		outbreakKeys
		Objective      string  `json:"objective"`
		Detected       float64 `json:"detected"`
		DetectedStdErr number  `json:"detected_stderr"`
		Time           number  `json:"time"`
		TimeStdErr     number  `json:"time_stderr"`
		Infected       float64 `json:"infected"`
		InfectedStdErr number  `json:"infected_stderr"`
		*gainCertificate
	}{
		keys, c.Objective, d.Detected.Mean, number(d.Detected.StdErr), number(d.Time.Mean), number(d.Time.StdErr),
		d.Infected.Mean, number(d.Infected.StdErr), certified,
	}}, nil
}
