// A cell's own types, as compiled code sees them.
package main

import (
	"bufio"
	"bytes"
	"container/list"
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"math/big"
	"os"
	"reflect"
	"sort"
	"strings"
	"sync"
	"text/template"
	"time"
)

type Colour int

const (
	Red Colour = iota
	Green
)

func (c Colour) String() string                { return [...]string{"red", "green"}[c] }
func (c Colour) MarshalText() ([]byte, error)  { return []byte(c.String()), nil }
func (c *Colour) UnmarshalText(b []byte) error { *c = Colour(len(b) / 4); return nil }

type Base struct {
	ID     int `json:"id,omitempty"`
	hidden time.Duration
}

func (b Base) Describe(prefix string, more ...float64) string { return fmt.Sprint(prefix, b.ID, more) }
func (b *Base) Bump()                                         { b.ID++ }

type Item struct {
	*Base
	sync.Mutex `json:"-"`
	Tags       map[Colour][]Colour
	Kids       []*Item `json:",omitempty"`
}

type Upper struct{ io.Reader }

func (u Upper) Read(p []byte) (int, error) {
	n, err := u.Reader.Read(p)
	copy(p, bytes.ToUpper(p[:n]))
	return n, err
}

type Handler func(string) Handler

func (h Handler) Error() string { h("from Error"); return "a handler" }

type Counts map[string]int

func (c Counts) Format(f fmt.State, verb rune) { fmt.Fprintf(f, "%d counts as %c", len(c), verb) }

type Nested []Nested

type Wide struct {
	a, b, c, d, e, f, g, h, i, j, k int
	x, y                            float32
}

func (w Wide) Mix(a int8, s string, f float64, rest [3]int, z complex128) (Wide, float64, string) {
	w.k += int(a) + rest[2]
	return w, f * float64(w.y) * real(z), s + "!"
}

type Multi []error

func (m Multi) Error() string   { return fmt.Sprint(len(m), " errors") }
func (m Multi) Unwrap() []error { return m }

type timeout struct{}

func (timeout) Error() string { return "timeout" }
func (timeout) Timeout() bool { return true }

type expr interface {
	eval() int
	fmt.Stringer
}

type literal int

func (l literal) eval() int      { return int(l) }
func (l literal) String() string { return fmt.Sprint("#", int(l)) }

type byLength struct{ sort.StringSlice }

func (b byLength) Less(i, j int) bool { return len(b.StringSlice[i]) < len(b.StringSlice[j]) }

func main() {
	item := &Item{Base: &Base{1, time.Second}, Tags: map[Colour][]Colour{Green: {Red}}}
	item.Lock()
	item.Bump()
	item.Unlock()
	encoded, err := json.Marshal(item)
	var decoded Item
	fmt.Println(string(encoded), err, json.Unmarshal(encoded, &decoded), decoded.ID, decoded.Tags, *item.Base)
	_, locks := any(item).(sync.Locker)
	_, valueBumps := any(Base{}).(interface{ Bump() })
	fmt.Println(locks, valueBumps)
	template.Must(template.New("").Parse(`{{.Describe "n" 1.5}} {{.Tags}}{{"\n"}}`)).Execute(os.Stdout, item)
	for _, t := range []reflect.Type{reflect.TypeOf(item), reflect.TypeOf(Red), reflect.TypeFor[expr](), reflect.TypeOf(struct {
		Base
		n int `k:"v"`
	}{})} {
		fmt.Println(t, t.Name(), t.PkgPath(), t.Kind(), t.NumMethod(), t.Method(0).Name, t.Size())
	}
	fmt.Println(reflect.TypeOf(Green).Method(1).Func.Call([]reflect.Value{reflect.ValueOf(Green)})[0])

	for scanner := bufio.NewScanner(Upper{strings.NewReader("a\nb")}); scanner.Scan(); {
		fmt.Println(scanner.Text())
	}
	var h Handler
	h = func(s string) Handler { fmt.Println(s); return h }
	h("one")("two")
	fmt.Printf("%v %x %v\n", h, Counts{"a": 1}, []any{Counts{}})
	nested := Nested{nil, {{}}}
	nested = append(nested, nested[1])
	fmt.Printf("%v %#v %d\n", nested, nested[1], len(nested))

	var mixer interface {
		Mix(int8, string, float64, [3]int, complex128) (Wide, float64, string)
	} = Wide{a: 1, k: 2, y: 0.5}
	fmt.Println(mixer.Mix(3, "s", 4, [3]int{2: 5}, 2+1i))
	bound, unbound := mixer.Mix, Wide.Mix
	fmt.Println(bound(0, "", 0, [3]int{}, 0))
	fmt.Println(unbound(Wide{}, 1, "", 0, [3]int{}, 0))

	var slow interface{ Timeout() bool }
	joined := fmt.Errorf("outer: %w", Multi{io.EOF, timeout{}})
	fmt.Println(joined, errors.Is(joined, io.EOF), errors.Is(joined, timeout{}), errors.As(joined, &slow) && slow.Timeout())
	exprs := map[expr]Colour{literal(2): Green}
	for e, c := range exprs {
		var s fmt.Stringer = e
		fmt.Println(e.eval(), expr.eval(e), s, c, s == e, e == literal(2), exprs)
	}
	words := []string{"ccc", "a", "bb"}
	sort.Sort(sort.Reverse(byLength{words}))
	fmt.Println(words)

	type key struct {
		a, b int32
		s    string
	}
	grid, keyed := map[image.Point]int{}, map[key]int{}
	for i := range 40 {
		grid[image.Pt(i, -i)] = i
		keyed[key{int32(i), 1, "s"}] = i
	}
	fmt.Println(reflect.ValueOf(grid).MapIndex(reflect.ValueOf(image.Pt(30, -30))), reflect.ValueOf(keyed).MapIndex(reflect.ValueOf(key{30, 1, "s"})))
	type twin struct {
		ID     int
		hidden time.Duration
	}
	fmt.Printf("%+v %T\n", twin(*item.Base), (*twin)(item.Base))

	queue := list.New()
	queue.PushBack(Green)
	order := binary.LittleEndian
	fmt.Println(queue.Front().Value.(Colour), order.AppendUint16(nil, 258), new(big.Int).Lsh(big.NewInt(1), 70), 90*time.Second, time.March+1)
	readWriter := bufio.NewReadWriter(bufio.NewReader(strings.NewReader("x y")), nil)
	fmt.Println(readWriter.ReadString(' '))
}
