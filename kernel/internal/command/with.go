package command

import (
	"context"
	"fmt"

	"hyperseed/engine/seed"
	"hyperseed/engine/support/own"
)

// withFlag is the flag --with, which loads a user's own algorithms and processes.
type withFlag struct {
	With []string `sep:"none" placeholder:"FILE" help:"A Go file whose top-level variables are algorithms or processes, a Python file of functions that take h and k, or a CSV file of seeds in the columns data, algorithm and seed. Other flags can then name them. You can repeat this flag."`
}

func (f withFlag) ownCode(ctx context.Context) (own.Code, error) {
	sources, err := own.Read(f.With...)
	if err != nil {
		return own.Code{}, fmt.Errorf("--with: %w", err)
	}
	code, err := own.Load(ctx, sources...)
	if call := callOf(ctx); call != nil {
		code = code.With(call.Functions...)
	}
	return code, err
}

// A finder finds an algorithm by its name, as [own.Code.FindAlgorithm] does.
type finder func(text string, options seed.Options, effort float64) (seed.Algorithm, own.Origin, error)

// finderIn returns the finder of the algorithms that choose nodes, or of those that choose hyperedges.
func finderIn(code own.Code, hyperedges bool) finder {
	if hyperedges {
		return code.FindHyperedgeRule
	}
	return code.FindAlgorithm
}

// algorithmNamed returns the algorithm for a name. Parameters may follow the name.
func algorithmNamed(ctx context.Context, find finder, text string, options seed.Options, effort float64) (seed.Algorithm, error) {
	algorithm, origin, err := find(text, options, effort)
	remarkIfHidden(ctx, origin, "algorithm")
	return algorithm, err
}

func remarkIfHidden(ctx context.Context, origin own.Origin, what string) {
	if origin.HidesBuiltIn {
		remark(ctx, "note: %s means your own %s, not the built-in one of that name", origin.Name, what)
	}
}
