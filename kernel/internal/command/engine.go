// Package command holds the commands that use the engine. Each command has its own file.
// Results go to standard output. Progress bars and remarks go to standard error.
package command

// Engine holds the commands. The root of a kong parser embeds it, and must bind a context.Context.
type Engine struct {
	Data      dataCommand      `cmd:"" help:"List or download the named data sets."`
	Stats     statsCommand     `cmd:"" help:"Describe a hypergraph, as the paper's Table 1 does."`
	Seeds     seedsCommand     `cmd:"" help:"Pick the seeds, which are the nodes from which a spread starts."`
	Spread    spreadCommand    `cmd:"" help:"Estimate how many nodes some seeds reach."`
	Compare   compareCommand   `cmd:"" help:"Compare algorithms by their spread curves and AUC."`
	Benchmark benchmarkCommand `cmd:"" help:"Compare algorithms on many data sets, with tables and figures for a paper."`
	Rank      rankCommand      `cmd:"" help:"Rank each node by its spread as the only seed, and compare scores with that ranking."`
	Protect   protectCommand   `cmd:"" help:"Pick nodes to vaccinate, or hyperedges to close, so that an outbreak stays small."`
	Sentinels sentinelsCommand `cmd:"" help:"Pick nodes to watch, so that an outbreak is detected often or early."`
	Convert   convertCommand   `cmd:"" help:"Write a hypergraph as lines, CSV or HIF."`
	Sweep     sweepCommand     `cmd:"" help:"Run a grid of experiments, on this machine or on Slurm. A stopped sweep can resume."`
	Verify    verifyCommand    `cmd:"" help:"Compute the results of a benchmark or a sweep again, and report what differs."`
}
