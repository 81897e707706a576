package parallel

import (
	"slices"
	"testing"
)

func TestRangesPassEachNumberOnce(t *testing.T) {
	for _, n := range []int{0, 1, 7, 1000} {
		for _, size := range []int{0, 1 << 15, 1 << 30} {
			passes := make([]int, n)
			Ranges(n, size, func(from, to int32) {
				for i := from; i < to; i++ {
					passes[i]++
				}
			})
			if !slices.Equal(passes, slices.Repeat([]int{1}, n)) {
				t.Errorf("%d numbers of size %d: got %v", n, size, passes)
			}
		}
	}
}
