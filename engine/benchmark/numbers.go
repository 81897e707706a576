package benchmark

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/gonum/stat"
)

// This file holds the cells of tables that show a number with no more digits than it deserves.

// An estimate is shown as a mean with its standard error.
type estimate struct {
	mean, stdErr float64
	decimals     int
	mayBeExact   bool // a standard error of 0 means that there is no noise, and not only that the runs have shown none
}

func (e estimate) Float64() float64 { return e.mean }

func (e estimate) String() string {
	if e.mayBeExact && e.stdErr == 0 {
		return strconv.FormatFloat(rounded(e.mean, 6), 'f', -1, 64)
	}
	return fmt.Sprintf("%.*f ± %.*f", e.decimals, e.mean, e.decimals, e.stdErr)
}

// decimalsFor returns how many decimals give the smallest of the standard errors one significant digit. It is at least 1.
func decimalsFor(stdErrs []float64) int {
	decimals := 1
	for _, stdErr := range stdErrs {
		if stdErr > 0 {
			decimals = max(decimals, decimalsOf(stdErr, 1))
		}
	}
	return decimals
}

// decimalsOf returns how many decimals show a positive number with so many significant digits.
func decimalsOf(x float64, digits int) int {
	return max(digits-1-int(math.Floor(math.Log10(rounded(x, digits))+1e-9)), 0)
}

func rounded(x float64, digits int) float64 {
	x, _ = strconv.ParseFloat(strconv.FormatFloat(x, 'e', digits-1, 64), 64) // it reads what it has just written
	return x
}

// A timing is shown as the time by the clock, with the processor time in brackets.
type timing struct {
	seconds, cpuSeconds float64
	digits              int
}

// timingOf gives a time two digits. It gives only one if the middle half of the calls are further apart than half of the median.
func timingOf(row Row) timing {
	t := timing{row.Seconds, row.CPUSeconds, 2}
	if times := slices.Sorted(slices.Values(row.point.Times)); len(times) > 1 {
		if stat.Quantile(0.75, stat.Empirical, times, nil)-stat.Quantile(0.25, stat.Empirical, times, nil) > row.Seconds/2 {
			t.digits = 1
		}
	}
	return t
}

func (t timing) String() string {
	show := func(x float64) string {
		if x == 0 {
			return "0"
		}
		return strconv.FormatFloat(rounded(x, t.digits), 'f', decimalsOf(x, t.digits), 64)
	}
	if math.IsNaN(t.cpuSeconds) {
		return show(t.seconds)
	}
	return fmt.Sprintf("%s (%s)", show(t.seconds), show(t.cpuSeconds))
}

// A probability is a p-value.
type probability float64

const smallestShown = 0.001

func (p probability) Float64() float64 { return float64(p) }

func (p probability) String() string {
	switch {
	case math.IsNaN(float64(p)):
		return ""
	case p < smallestShown:
		return fmt.Sprint("< ", smallestShown)
	}
	return fmt.Sprintf("%.3f", float64(p))
}
