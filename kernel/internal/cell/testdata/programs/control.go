// Panics, deferred calls, goroutines, and the order of evaluation.
package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"
)

var (
	first  = second + 1
	second = initial()
	table  [300][300]int
)

func initial() int { return 41 }

func init() { fmt.Println("init", first) }

func try(f func()) {
	defer func() {
		r := recover()
		_, isRuntime := r.(runtime.Error)
		fmt.Println(isRuntime, r)
	}()
	f()
}

func helper() any { return recover() }

func nested() (err error) {
	defer func() { err = fmt.Errorf("last: %v", recover()) }()
	defer func() { fmt.Println("indirect:", helper()) }()
	defer func() { panic(fmt.Sprint("again ", recover())) }()
	panic(errors.New("first"))
}

func deferInLoop() (n int) {
	for v := range slices.Values([]int{1, 2, 3}) {
		defer func() { n = n*10 + v }()
		if v == 2 {
			return 7
		}
	}
	return 0
}

func deep(n int) int {
	if n == 0 {
		panic("bottom")
	}
	return deep(n-1) + 1
}

func depth(n int) int {
	if n == 0 {
		return 0
	}
	return depth(n-1) + 1
}

type point struct{ x, y float64 }

func (p point) sign() bool      { return math.Signbit(p.y) }
func inverse(x float64) float64 { return 1 / x }

type guard struct{ name string }

func (g guard) rescue() { fmt.Println(g.name, recover()) }

func main() {
	var (
		nilPoint *point
		nilText  *string
		nilFunc  func()
		nilError error
		nilArray *[4]int
		s        = make([]int, 2, 4)
		n        = 5
	)
	for _, f := range []func(){
		func() { _ = nilPoint.x }, func() { nilPoint.sign() }, func() { _ = *nilText + "" }, func() { _ = *nilText == "" }, nilFunc, func() { _ = nilError.Error() },
		func() { map[int]string{}[0] = *nilText }, func() { _ = nilArray[1] }, func() { _ = nilArray[:] }, func() { _ = &nilPoint.y }, func() { *nilPoint = point{} },
		func() { _ = s[n] }, func() { s[-n]++ }, func() { _ = s[:n] }, func() { _ = s[n-2:] }, func() { _ = "abc"[n] }, func() { _ = "abc"[1:n] }, func() { table[n*60][0]++ },
		func() { _ = [3]int(s) }, func() { _ = make([]int, -n) }, func() { _ = make([]int, n, n-1) }, func() { _ = n % (n - 5) }, func() { _ = 1 << -n },
		func() { _ = any(s) == any(s) }, func() { _ = map[any]int{s: 1} }, func() { _ = any(n).(fmt.Stringer) }, func() { _ = nilError.(runtime.Error) },
		func() { c := make(chan int); close(c); close(c) }, func() { c := make(chan int); close(c); c <- 1 }, func() { panic(point{1, 2}) }, func() { deep(3000) },
		func() { defer guard{"method"}.rescue(); panic(1) }, func() { f := guard{"value"}.rescue; defer f(); panic(2) }, func() { defer panic("late"); defer close(make(chan int)) },
	} {
		try(f)
	}
	fmt.Println(nested(), deferInLoop(), depth(100000), len(nilArray))

	zero := 0.0
	fmt.Println(inverse(-zero), point{zero, -zero}.sign(), min(zero, -zero), max(math.NaN(), 1), complex(1, zero)*2i, float32(0.1)+float32(zero), uint64(math.MaxUint64)>>uint(n))
	byFloat := map[float64]int{math.NaN(): 1, math.NaN(): 2, zero: 4}
	total := 0
	for _, v := range byFloat {
		total += v
	}
	shrinking, visits := map[int]bool{}, 0
	for i := range 100 {
		shrinking[i] = true
	}
	for k := range shrinking {
		delete(shrinking, k^1)
		visits++
	}
	fmt.Println(total, visits)
	for i, r := range "a\xffé" {
		fmt.Println(i, r)
	}

	count := 0
	next := func() int { count++; return count }
	count += next()
	fmt.Println(count, next(), count)
	grown := []int{0}
	grow := func() int { grown = append(grown, 1, 2, 3); return 9 }
	grown[0] = grow()
	switch count {
	case next():
		fmt.Println("tag read late")
	default:
		fmt.Println(grown)
	}
	row := table[7][:]
	row[3], table[7][4] = 5, 6
	pointer := (*[2]int)(row[3:])
	pointer[0]++
	fmt.Println(table[7][:6], append([]byte("a"), "bc"...), copy(make([]byte, 2), "xyz"))
	i := 0
again:
	if i++; i < 3 {
		goto again
	}

	results, done := make(chan int), make(chan struct{})
	var wg sync.WaitGroup
	for w := range 4 {
		wg.Go(func() { results <- w * i })
	}
	go func() {
		defer close(results)
		wg.Wait()
		runtime.Goexit()
	}()
	total = 0
	for r := range results {
		total += r
	}
	ctx, cancel := context.WithTimeout(context.Background(), time.Millisecond)
	defer cancel()
	time.AfterFunc(time.Millisecond, func() { close(done) })
	select {
	case _, ok := <-done:
		<-ctx.Done()
		fmt.Println(total, ok, ctx.Err())
	case <-time.After(time.Minute):
	}
}
