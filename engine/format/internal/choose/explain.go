package choose

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"hyperseed/engine/format/internal/draft"
	"hyperseed/engine/format/internal/source"
	"hyperseed/engine/format/internal/word"
	"hyperseed/engine/hypergraph"
	"hyperseed/engine/internal/garbage"
	"hyperseed/engine/support/plural"
	"hyperseed/engine/support/spelling"
)

// The limits on the work and on the length of the error for an ambiguous file.
const (
	maxShown = 8
	maxTries = 16 // each try reads the whole file
)

var howToChoose = map[spelling.Style]string{
	spelling.Flags: "Add the flags of the reading that you mean",
	spelling.Go:    "Pass the options of the reading that you mean, as the call's last argument or as a plan's Read",
	spelling.Plan:  "Put the options of the reading that you mean in the plan",
}

type reader func(*source.Source) (*draft.Draft, error)

// A Builder makes a hypergraph of what was read from a source, and applies the options to it.
type Builder func(*source.Source, source.Options, *draft.Draft) (*hypergraph.Hypergraph, error)

// explained reads s. If the file is ambiguous, the error lists the readings that work, with the result of each.
func explained(s *source.Source, read reader, build Builder) (*hypergraph.Hypergraph, error) {
	t := &trial{untouched: s.Fork(s.Options), read: read, build: build}
	h, err := t.run(s, source.Options{})
	var question *source.Question
	if s.Ctx.Err() != nil || !errors.As(err, &question) {
		return h, err
	}
	t.try(source.Options{}, question)
	if question.IsFault {
		t.failure = nil
	}
	if len(t.readings) == 0 {
		return nil, cmp.Or(s.Ctx.Err(), t.failure, s.Fail(0, "%s", question.Doubt))
	}
	message := question.Doubt + ". " + howToChoose[spelling.Of(s.Ctx)] + ":\n" + strings.Join(t.readings, "\n")
	if len(question.Columns) > 2 {
		message += "\nOr choose among the columns with " + s.Option("--node-column", "--group-columns") + ": " + word.QuoteAll(question.Columns)
	}
	return nil, s.Fail(0, "%s", message)
}

// A trial reads one file under many sets of options.
type trial struct {
	untouched *source.Source // the source before any reader has changed it
	read      reader
	build     Builder
	tried     []string // the options of each try, as the user would type them
	readings  []string // a description of each try that worked
	failure   error    // the error of the first try that failed
}

// try reads the file with each answer to a question, added to the answers to earlier questions.
func (t *trial) try(earlier source.Options, question *source.Question) {
	for _, answer := range question.Answers {
		answer = earlier.With(answer)
		typed := t.typed(answer)
		if len(t.readings) == maxShown || len(t.tried) == maxTries || slices.Contains(t.tried, typed) {
			continue
		}
		t.tried = append(t.tried, typed)
		garbage.Collect(len(t.untouched.Text)) // the last reading
		h, err := t.run(t.untouched.Fork(t.untouched.Options.With(answer)), answer)
		var further *source.Question
		switch {
		case errors.As(err, &further):
			t.try(answer, further)
		case err == nil:
			t.readings = append(t.readings, "  "+typed+"\n      "+describe(h))
		default:
			t.failure = cmp.Or(t.failure, err)
		}
	}
}

// run reads s, whose options include the answer.
func (t *trial) run(s *source.Source, answer source.Options) (*hypergraph.Hypergraph, error) {
	options := s.Options // reading adds to them
	d, err := t.read(s)
	if err = cmp.Or(s.Ctx.Err(), err); err != nil { // a cancelled reader just stops early, so its results are not valid
		return nil, err
	}
	if answer.ListSeparator == "no" { // this answer has turned the check of plausibility off, which only the user may do
		if doubt, _ := whyImplausible(d); doubt != "" {
			return nil, source.Ask(doubt)
		}
	}
	// Building takes less memory if the text is gone by then. Only a file of attributes could still raise a question.
	s.Text, s.Parsed = "", nil
	if len(t.tried) == 0 && options.NodeAttributes+options.HyperedgeAttributes == "" {
		t.untouched.Text = ""
	}
	return t.build(s, options, d)
}

// typed returns what the user types to give an answer. On the command line, the new flags are added
// to the old flags. In Go or in a plan, the new options replace the old, and so must repeat them.
func (t *trial) typed(answer source.Options) string {
	s := t.untouched
	if spelling.Of(s.Ctx) == spelling.Flags {
		return s.Setting(answer)
	}
	return s.Setting(s.Options.With(answer))
}

func describe(h *hypergraph.Hypergraph) string {
	outcome := fmt.Sprintf("gives %s and %s", plural.Count(h.NumNodes(), "node"), plural.Count(h.NumHyperedges(), "hyperedge"))
	if h.NumHyperedges() > 0 {
		outcome += "; the first is {" + word.QuoteAll(h.Labels(h.Members(0))) + "}"
	}
	return outcome
}
