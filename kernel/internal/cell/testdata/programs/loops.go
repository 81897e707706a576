// Each function has a kind of loop, or a way to leave one, that compiled code must be able to take over.
package main

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
)

type point struct{ x, y int }

func (p *point) move(by int) { p.x += by; p.y -= by }

func counts(n int) (sum int) {
	for i := 0; i < n; i++ {
		sum += i * i
	}
	return sum
}

func nested(n int) []int {
	var all []int
outer:
	for i := range n {
		for j := range n {
			switch {
			case j > i:
				continue outer
			case i*j == 30:
				break outer
			}
			for k := range j {
				all = append(all, i*100+j*10+k)
			}
		}
	}
	return all
}

func oneAfterAnother() (a, b, c int) {
	for a < 9 {
		a += 2
	}
	for i := range a {
		b += i
	}
	for c = b; c > 5; c /= 2 {
	}
	return
}

func returnsFromInside(xs []string) (string, int) {
	for i, x := range xs {
		upper := strings.ToUpper(x)
		p := point{i, len(x)}
		p.move(2)
		if x == "h" {
			return upper, p.x * p.y
		}
	}
	return "", -1
}

func breaksWithTheKey(n int) int {
	last := 0
	for i := range n {
		if i*i > 70 {
			last = i + 1000
			break
		}
	}
	return last
}

func variablePerIteration() []int {
	var fs []func() int
	for i := 0; i < 8; i++ {
		fs = append(fs, func() int { i += 10; return i })
	}
	var got []int
	for _, f := range fs {
		got = append(got, f(), f())
	}
	return got
}

func capturesAnOuterVariable() int {
	total := 1
	add := func(n int) { total = total*3 + n }
	for i := range 9 {
		add(i)
		total--
	}
	add(5)
	return total
}

func overAMap() (keys []int, sum, left int) {
	m := map[int]point{}
	for i := range 1 {
		maps.Copy(m, map[int]point{i: {1, 2}, 1: {3, 4}, 2: {5, 6}, 3: {7, 8}, 4: {9, 1}, 5: {2, 3}, 6: {4, 5}, 7: {6, 7}})
	}
	for k, p := range m {
		keys = append(keys, k)
		for range p.x {
			sum += p.y
		}
		delete(m, k)
	}
	slices.Sort(keys)
	return keys, sum, len(m)
}

func overAMapThatIsReplaced() (n int) {
	m := map[string]int{"a": 1, "b": 2, "c": 3, "d": 4, "e": 5, "f": 6, "g": 7}
	for _, v := range m {
		m = nil
		n += v
	}
	return n
}

func firstOfAMap() (string, int) {
	m := map[string]int{}
	for i := 0; ; i++ {
		if i == 7 {
			m["only"] = i
		}
		for k, v := range m {
			return k, v + i
		}
	}
}

func overAString(s string) (out []string) {
	for i, r := range s {
		if r == '!' {
			return append(out, fmt.Sprint("end at ", i))
		}
		out = append(out, fmt.Sprintf("%d%c", i, r))
	}
	return nil
}

func overAnArray() ([8]int, int) {
	a, sum := [8]int{1, 2, 3, 4, 5, 6, 7, 8}, 0
	for i, x := range a {
		a[7-i] += x
		sum += x
	}
	return a, sum
}

func overAChannel() (sum int) {
	c := make(chan int, 9)
	for i := range 2 {
		c <- i
		c <- i + 5
		c <- i + 7
	}
	close(c)
	for x := range c {
		sum = sum*2 + x
	}
	return sum
}

func selects() (int, bool) {
	work, done := make(chan int, 1), make(chan int, 1)
	work <- 0
	for {
		select {
		case n := <-work:
			if n < 8 {
				work <- n + 1
			} else {
				done <- n * 11
			}
		case result, ok := <-done:
			return result, ok
		}
	}
}

func switchesOnType(values ...any) string {
	for i, value := range values {
		switch v := value.(type) {
		case int:
			continue
		case point:
			return fmt.Sprint(i, v.y)
		case string:
			return v
		}
	}
	return "none"
}

func switchesOnATag(n int) string {
	for {
		n += 3
		switch n % 23 {
		case 3, 6, 9, 12, 15, 18, 21:
		case 1:
			return "one"
		case 2:
			return "two"
		default:
			return "other"
		}
	}
}

func defers() (order []int) {
	for i := range 8 {
		defer func() { order = append(order, i) }()
	}
	return []int{-1}
}

func panicsAndKeepsItsResult(xs []int) (sum int) {
	defer func() { fmt.Println(recover()) }()
	for i := 0; ; i++ {
		sum += xs[i]
	}
}

func panicsOnPurpose() (err error) {
	defer func() { err = recover().(error) }()
	for i := 1; ; i *= 2 {
		if text := fmt.Sprint("too large: ", i); i > 500 {
			panic(errors.New(text))
		}
	}
}

func overAnIterator() (sum int) {
	for i, x := range slices.All([]int{4, 5, 6, 7, 8, 9, 10, 11, 12}) {
		defer func() { sum *= 2 }()
		for j := range x {
			sum += j
		}
		if i == 7 {
			return sum + 1
		}
	}
	return -1
}

func withGoto(n int) (steps int) {
again:
	steps++
	if n%2 == 0 {
		n /= 2
	} else {
		n = 3*n + 1
	}
	if n != 1 {
		goto again
	}
	return steps
}

func withTwoEntries(n int) (trail string) {
	if n%2 == 0 {
		goto even
	}
odd:
	trail += "o"
	n--
even:
	trail += "e"
	if n--; n > 0 {
		goto odd
	}
	return trail
}

func shortCircuits(xs []int) (n int) {
	for i := 0; i < len(xs) && (xs[i] > 0 || i%2 == 0); i++ {
		small := xs[i] < 4 && i > 0
		if small {
			n++
		}
	}
	return n
}

func recurses(depth int) (n int) {
	for i := range 3 {
		if depth > 0 {
			n += recurses(depth-1) + i
		}
		n++
	}
	return n
}

func largest[T int | float64](xs ...T) (best T) {
	for _, x := range xs {
		best = max(best, x)
	}
	return best
}

func sharesAnArray() string {
	var trail string
	for i := range 8 {
		var a []int
		a = append(a, i)
		b := append(a[:1:1], 2)
		b[0]++
		trail += fmt.Sprint(a[0], b[0], ";")
	}
	return trail
}

func main() {
	fmt.Println(counts(10))
	fmt.Println(nested(8))
	fmt.Println(oneAfterAnother())
	fmt.Println(returnsFromInside(strings.Split("abcdefghij", "")))
	fmt.Println(breaksWithTheKey(20))
	fmt.Println(variablePerIteration())
	fmt.Println(capturesAnOuterVariable())
	fmt.Println(overAMap())
	fmt.Println(overAMapThatIsReplaced())
	fmt.Println(firstOfAMap())
	fmt.Println(overAString("aé世\xffb🙂cd!e"))
	fmt.Println(overAnArray())
	fmt.Println(overAChannel())
	fmt.Println(selects())
	fmt.Println(switchesOnType(1, 2, 3, 4.5, 5, 6, 7, point{8, 9}))
	fmt.Println(switchesOnATag(0))
	fmt.Println(defers())
	fmt.Println(panicsAndKeepsItsResult([]int{1, 2, 3, 4, 5, 6, 7}))
	fmt.Println(panicsOnPurpose())
	fmt.Println(overAnIterator())
	fmt.Println(withGoto(27))
	fmt.Println(withTwoEntries(13), withTwoEntries(12))
	fmt.Println(shortCircuits([]int{1, 2, 0, 3, 5, 1, 0, 2, 9, 0, 1}))
	fmt.Println(recurses(3))
	fmt.Println(largest(3, 1, 4, 1, 5, 9, 2, 6), largest(2.5, 7.5, 1, 1, 1, 8.25, 3))
	fmt.Println(sharesAnArray())
}
