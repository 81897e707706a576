// Package course supports the lessons in notebooks/course.
//
// [Check] checks a student's answer to an exercise. A lecturer can [Define] more
// exercises and [Grade] a folder of submissions. [Scoreboard] ranks the
// algorithms of a class. [Worlds] holds live-edge graphs of the contact process,
// which are runs with every random choice made in advance.
package course

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"reflect"
	"slices"
	"strings"
)

// blank is the value that an exercise panics with until a student has written the answer.
const blank = "to do"

// An exercise tries a student's function on inputs of growing size.
type exercise struct {
	signature reflect.Type
	run       func(t *trial, f reflect.Value)
}

func define[F any](run func(t *trial, f F)) exercise {
	return exercise{reflect.TypeFor[F](), func(t *trial, f reflect.Value) { run(t, f.Interface().(F)) }}
}

// exercises holds the course's own exercises, with one group for each lesson.
var exercises = map[string]exercise{
	"largest": define(checkLargest), "hyperdegree": define(checkHyperdegree),
	"degree": define(checkDegree), "shared": define(checkShared),

	"chance": define(checkChance), "step": define(checkStep),
	"standardError": define(checkStandardError), "runsNeeded": define(checkRunsNeeded),

	"audience": define(checkAudience), "singleDiscount": define(checkSingleDiscount), "discount": define(checkDiscount),

	"gain": define(checkGain), "greedy": define(checkGreedy),
	"bruteForce": define(checkBruteForce), "lazyGreedy": define(checkLazyGreedy),
	"separateGains": define(checkSeparateGains), "guarantee": define(checkGuarantee),

	"sources": define(checkSources), "estimate": define(checkEstimate),
	"cover": define(checkCover), "ceiling": define(checkCeiling),

	"cascadeChance": define(checkCascadeChance), "activate": define(checkActivate),
	"synergy": define(checkSynergy), "challenger": define(checkChallenger),

	"groupChance": define(checkGroupChance), "drift": define(checkDrift),
	"tippingPoint": define(checkTippingPoint), "criticalMass": define(checkCriticalMass),

	"friendDegree": define(checkFriendDegree), "herdImmunity": define(checkHerdImmunity),
	"outbreakSize": define(checkOutbreakSize), "detectionTime": define(checkDetectionTime),
}

func exerciseNames() []string { return slices.Sorted(maps.Keys(exercises)) }

const noSuchExercise = "There is no exercise named"

// Check tests f, a student's answer to the named exercise, on inputs of growing
// size. It stops at the first input that f gets wrong, and shows that input with
// a hint. The hint names a mistake only if the mistake explains the results of f
// for all the inputs.
//
// A wrong answer or a panic in f does not stop the cell. What f prints is shown
// only for the input that fails.
func Check(ctx context.Context, name string, f any) (verdict *Verdict) {
	verdict = &Verdict{Exercise: name}
	if refusedAsLecturers(f, verdict) {
		return verdict
	}
	e, ok := exercises[name]
	if own, isOwn := defined.Load(name); isOwn {
		if e, ok = own.(ownExercise).fit(f, verdict); !ok {
			return verdict
		}
	} else if !ok {
		verdict.finding = fmt.Sprintf("%s %q.", noSuchExercise, name)
		verdict.hint = "If your lecturer wrote this exercise, run the cell that defines it. The course has " + strings.Join(exerciseNames(), ", ") + "."
		return verdict
	}
	function := reflect.ValueOf(f)
	if !function.IsValid() || !function.CanConvert(e.signature) {
		verdict.finding = fmt.Sprintf("The checker needs a %v, and was given a %T.", e.signature, f)
		verdict.hint = "Keep the function's first line as the lesson gave it, and pass its name without brackets."
		return verdict
	}

	answer := function.Convert(e.signature)
	t := &trial{ctx: ctx, verdict: verdict}
	verdict.Passed = t.run(e, answer)
	switch warning := warningAbout(ctx, name); {
	case verdict.Passed || verdict.blank:
	case warning == "":
		verdict.hint = cmp.Or(t.confirmedHint(e, answer), verdict.hint)
	case t.panicked: // the panic may have a cause of its own
		verdict.hint += " Look also at " + warning
	default:
		verdict.hint = warning
	}
	return verdict
}
