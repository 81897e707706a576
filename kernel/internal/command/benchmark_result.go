package command

import (
	"fmt"
	"path/filepath"
	"strings"

	"hyperseed/engine/benchmark"
	"hyperseed/engine/figure"
)

// A benchmarkRow is one algorithm on one data set, in the JSON result.
type benchmarkRow struct {
	Data        string   `json:"data"`
	Algorithm   string   `json:"algorithm"`
	Spread      float64  `json:"spread"`
	StdErr      number   `json:"stderr"`
	AUC         float64  `json:"auc"`
	Seconds     number   `json:"seconds"`
	CPUSeconds  number   `json:"cpu_seconds"`
	Guarantee   float64  `json:"guarantee,omitempty"`
	Cost        *float64 `json:"cost,omitempty"`
	Rank        float64  `json:"rank"`
	Best        bool     `json:"best"`
	Seeds       []string `json:"seeds" labels:"nodes"`
	Runs        int      `json:"runs"`
	Replicates  int      `json:"replicates"`
	Deviation   number   `json:"deviation"`
	OneDraw     bool     `json:"one_draw"`
	Own         bool     `json:"own"`
	Interpreted bool     `json:"interpreted"`
	Aggregate   bool     `json:"aggregate,omitempty"`
}

// benchmarkTests are the tests across the data sets, in the JSON result.
type benchmarkTests struct {
	Friedman           number          `json:"friedman"`
	FriedmanP          number          `json:"friedman_p"`
	CriticalDifference number          `json:"critical_difference"`
	Pairs              []benchmarkPair `json:"pairs"`
}

type benchmarkPair struct {
	Method   string `json:"method"`
	Baseline string `json:"baseline"`
	Wins     int    `json:"wins"`
	Ties     int    `json:"ties"`
	Losses   int    `json:"losses"`
	W        number `json:"w"`
	P        number `json:"p"`
	HolmP    number `json:"holm_p"`
}

func (c *benchmarkCommand) present(report *benchmark.Report) result {
	rows, ranks := make([]benchmarkRow, len(report.Rows)), map[string]float64{}
	for i, r := range report.Rows {
		name := strings.ToLower(r.Algorithm)
		rows[i] = benchmarkRow{
			Data: r.Data, Algorithm: name, Spread: r.Spread, StdErr: number(r.StdErr), AUC: r.AUC,
			Seconds: number(r.Seconds), CPUSeconds: number(r.CPUSeconds), Guarantee: r.Guarantee, Rank: r.Rank, Best: r.Best, Seeds: r.Seeds,
			Runs: r.Runs, Replicates: r.Replicates, Deviation: number(r.Deviation), OneDraw: r.OneDraw, Own: r.Own, Interpreted: r.Interpreted, Aggregate: r.Aggregate,
		}
		if report.K == 0 {
			rows[i].Cost = &r.Cost
		}
		ranks[name] = report.MeanRank(name)
	}
	tests := report.Tests()
	text := []any{report}
	if len(tests.Pairs) > 0 && len(report.Rows) > len(ranks) { // on one data set, the first table says it all
		text = append(text, tests)
	}
	if report.K > 0 {
		text = append(text, report.AUC())
	}
	text = append(text, report.Seconds())
	if c.Certify {
		text = append(text, report.Guarantees())
	}
	if c.Out != "" {
		text = append(text, fmt.Sprintf("The tables, figures and references are in %s; start with %s.", c.Out, filepath.Join(c.Out, "report.html")))
	}
	draw := func() figure.Figure { return report.Gaps() }
	if report.K > 1 {
		draw = func() figure.Figure { return report.Curves() }
	}
	return result{text: text, notes: report.Notes, figure: draw, json: struct {
		setting
		K        int                `json:"k"`
		Runs     int                `json:"runs"`
		Rows     []benchmarkRow     `json:"rows" frame:"*"`
		MeanRank map[string]float64 `json:"mean_rank"`
		Tests    benchmarkTests     `json:"tests"`
		Notes    []string           `json:"notes"`
	}{setting{report.Process, c.RNG}, report.K, report.Runs, rows, ranks, testsForJSON(tests), append([]string{}, report.Notes...)}}
}

func testsForJSON(t *benchmark.Tests) benchmarkTests {
	pairs := make([]benchmarkPair, len(t.Pairs))
	for i, p := range t.Pairs {
		pairs[i] = benchmarkPair{strings.ToLower(p.Method), strings.ToLower(p.Baseline), p.Wins, p.Ties, p.Losses, number(p.W), number(p.P), number(p.HolmP)}
	}
	return benchmarkTests{number(t.Friedman), number(t.FriedmanP), number(t.CriticalDifference), pairs}
}
