package magic

import (
	"fmt"
	"time"

	"gonum.org/v1/gonum/stat"

	"hyperseed/kernel/internal/cell/front/syntax"
	"hyperseed/stdlib/frontend"
)

// code returns what a timing magic applies to.
func (c call) code() syntax.Segment {
	code := syntax.Segment{Source: c.Source, From: c.From, To: c.To}
	if c.TakesRest() {
		code.To = len(c.Source.Text)
	}
	return code
}

func (c call) time() (*frontend.Bundle, error) {
	result, took, err := c.RunCode(c.ctx, c.code(), c.mode)
	if err == nil {
		say("Wall time: " + formatSeconds(took.Seconds()) + "\n")
	}
	return result, err
}

func (c call) timeit() (*frontend.Bundle, error) {
	c.mode.Timed = true
	result, _, err := c.RunCode(c.ctx, c.code(), c.mode)
	return result, err
}

// TimeLoop implements %timeit. loop runs the user's code n times, which makes one round. TimeLoop first
// raises n until a round is long enough to measure. It then times several rounds, and fewer if they are slow.
// takeovers counts how often compiled code has taken over. If that happens, the timing starts again.
func TimeLoop(loop func(n int), takeovers func() int64) {
	const shortestRound, slowRound = 0.05, 1.0 // seconds
	round := func(n int) float64 {
		start := time.Now()
		loop(n)
		return time.Since(start).Seconds()
	}
	n, rounds := 1, 7
	seconds := round(n)
	for i := 0; seconds < shortestRound; i++ {
		n = n * []int{4, 5, 4}[i%3] / 2 // 2, 5, 10, 20, 50 and so on
		seconds = round(n)
	}
	if seconds > slowRound {
		rounds = 3
	}
	var times []float64
	before := takeovers()
	for len(times) < rounds {
		seconds := round(n)
		if takeovers() != before { // a mean of interpreted and compiled rounds would describe neither
			TimeLoop(loop, takeovers)
			return
		}
		times = append(times, seconds/float64(n))
	}
	mean, deviation := stat.MeanStdDev(times, nil)
	say(fmt.Sprintf("%s ± %s per loop (mean ± standard deviation of %d rounds of %d)\n", formatSeconds(mean), formatSeconds(deviation), rounds, n))
}

func formatSeconds(seconds float64) string {
	if seconds >= 100 {
		return fmt.Sprintf("%.0f s", seconds)
	}
	for _, unit := range []string{"s", "ms", "µs"} {
		if seconds >= 0.9995 { // this rounds to at least 1 with three digits
			return fmt.Sprintf("%.3g %s", seconds, unit)
		}
		seconds *= 1000
	}
	return fmt.Sprintf("%.3g ns", seconds)
}
