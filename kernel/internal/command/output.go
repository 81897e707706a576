package command

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"os"
	"strings"
	"sync/atomic"

	"hyperseed/engine/figure"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/spread"
	"hyperseed/engine/support/spelling"
	"hyperseed/kernel/internal/terminal"
)

// output holds the flag that chooses how a command prints its result.
type output struct {
	JSON bool `name:"json" help:"Print the result as JSON."`
}

// A result is the output of a command, both as JSON and as text.
type result struct {
	// json is a struct. Two tags on its fields, at any depth, tell the Python client what the fields mean:
	//
	//   - labels:"nodes" and labels:"hyperedges" mark labels, which Python turns back into the user's objects.
	//     With labels:"chosen", they are hyperedges if the flag --hyperedges is set, and otherwise nodes.
	//   - frame:"NAME" marks a list that becomes the column NAME of a DataFrame. With frame:"*", it
	//     is a list of structs, which become the rows. If no such list is present, the result is a single row.
	json any
	text []any // paragraphs: tables or strings
	// notes must be in the text, whether or not its tables show them.
	notes []string
	// figure, unless it is nil, draws the picture that a Python notebook shows beneath the tables.
	figure func() figure.Figure
}

// String joins the paragraphs, and shows each note once. A note that stands under
// several tables stays under the last of them. A note that no table shows is added at the end.
func (r result) String() string {
	paragraphs := make([]string, len(r.text))
	for i, paragraph := range r.text {
		paragraphs[i] = fmt.Sprint(paragraph)
	}
	text := strings.Join(paragraphs, "\n\n") + "\n"
	for _, note := range r.notes {
		if !strings.Contains(text, note) {
			text += note + "\n"
		}
		line := "\n" + note + "\n"
		text = strings.Replace(text, line, "\n", max(strings.Count(text, line)-1, 0))
	}
	return text
}

// run does a command's work while progress bars are shown. It prints the result after the bars have been removed.
func (o output) run(ctx context.Context, work func(context.Context) (result, error)) error {
	ctx = spelling.With(ctx, spelling.Flags)
	if call := callOf(ctx); call != nil {
		found, err := work(ctx)
		call.keep(found)
		return err
	}
	var failed atomic.Bool
	ctx, stop := terminal.WithBars(context.WithValue(ctx, failedKey{}, &failed))
	found, err := work(ctx)
	stop()
	if err == nil {
		err = o.print(found)
	}
	if err == nil && failed.Load() {
		return errIncomplete
	}
	return err
}

func (o output) print(found result) error {
	if o.JSON {
		encoder := json.NewEncoder(os.Stdout)
		encoder.SetEscapeHTML(false)
		encoder.SetIndent("", "  ")
		return encoder.Encode(found.json)
	}
	_, err := fmt.Print(found)
	return err
}

// errIncomplete gives a command a failing exit status, after it has printed and saved the results that it has.
var errIncomplete = errors.New("some results are missing, because a Python function has failed")

type failedKey struct{}

// NoteFailure tells the command that is running, if there is one, that a Python function has failed.
func NoteFailure(ctx context.Context) {
	if failed, ok := ctx.Value(failedKey{}).(*atomic.Bool); ok {
		failed.Store(true)
	}
}

// remark prints a line on standard error. For the Python client, it keeps the line instead.
func remark(ctx context.Context, text string, args ...any) {
	if call := callOf(ctx); call != nil {
		call.reply.Remarks = append(call.reply.Remarks, fmt.Sprintf(text, args...))
		return
	}
	fmt.Fprintf(os.Stderr, text+"\n", args...)
}

// warnBesideJSON repeats on standard error what may make a result misleading, since a program that reads JSON may not show the notes.
func (o output) warnBesideJSON(ctx context.Context, h *hypergraph.Hypergraph, process spread.Process) {
	if !o.JSON {
		return
	}
	if warnings := spread.Warnings(ctx, h, process); len(warnings) > 0 {
		remark(ctx, "%s", strings.Join(warnings, " "))
	}
}

// A number is a float64 whose NaN is written as null in JSON. NaN means that a value was skipped or is undefined.
type number float64

// MarshalJSON implements json.Marshaler.
func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(n))
}

func numbers(values []float64) []number {
	all := make([]number, len(values))
	for i, value := range values {
		all[i] = number(value)
	}
	return all
}
