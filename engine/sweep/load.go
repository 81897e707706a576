package sweep

import (
	"context"

	"hyperseed/engine/seed"
	"hyperseed/engine/support/own"
)

// LoadAlgorithms returns the algorithms that some files define, in their order. These are the files that a plan's With takes:
// Python files, Go files, and CSV files of seeds. So a cell can compare a method that is written in Python:
//
//	mine := must(sweep.LoadAlgorithms(ctx, "mine.py"))
//	must(experiment.Compare(ctx, h, process, 10, mine[0], seed.Greedy{}))
func LoadAlgorithms(ctx context.Context, paths ...string) ([]seed.Algorithm, error) {
	sources, err := own.Read(paths...)
	if err != nil {
		return nil, err
	}
	code, err := own.Load(ctx, sources...)
	if err != nil {
		return nil, err
	}
	var algorithms []seed.Algorithm
	for _, name := range code.AlgorithmNames() {
		algorithm, _, _ := code.Algorithm(name)
		algorithms = append(algorithms, algorithm)
	}
	return algorithms, nil
}
