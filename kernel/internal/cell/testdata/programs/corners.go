package main

import (
	"fmt"
	"hash/maphash"
)

type point struct{ x, y int }

func (p *point) move() { p.x++ }

// The literal mentions its own name, and must still run before total is set.
var (
	total = len(table) + 1
)

var table = func() []int { table := []int{1, 2}; return table }()

func addresses() {
	small, large := [2]point{}, new([100]point)
	for i := range small {
		p, q := &small[i], &large[i]
		p.y, q.y = i+1, i+2
		small[i].move()
		large[i].move()
	}
	fmt.Println(small, large[:3])
}

func aliases() {
	s := []int{1, 2, 3, 4}
	fmt.Println(append(s[:1], s[2], s[1], s[1]), s)
	fmt.Println(struct{ a, _, c int }{1, 2, 3})

	grow := func() int { s = append(s, 0); return 0 }
	fmt.Println(len(s)+grow(), len(s))

	c, x := make(chan int, 1), 1
	change := func() chan int { x = 2; return nil }
	select {
	case c <- x:
	case <-change():
	}
	fmt.Println(<-c, x)
}

func helper() { fmt.Println("helper recovers", recover()) }

func recoveries() {
	defer func() { fmt.Println("outer recovers", recover()) }()
	indirect := []func(){func() { helper() }}
	defer indirect[0]()
	var nothing fmt.Stringer
	defer nothing.String()
	fmt.Println("not reached")
}

// cleanUp is deferred, but does not call recover itself. So nothing that it calls may recover the panic.
func cleanUp() {
	indirect := helper
	indirect()
	func() { defer helper() }()
}

func nestedRecoveries() {
	defer helper()
	defer cleanUp()
	defer []func(){func() { defer helper() }}[0]()
	panic("for the outermost")
}

func main() {
	fmt.Println(total)
	addresses()
	aliases()
	seed := maphash.MakeSeed()
	fmt.Println(maphash.Comparable(seed, point{1, 2}) == maphash.Comparable(seed, point{1, 2}))
	recoveries()
	nestedRecoveries()
}
