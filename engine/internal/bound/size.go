package bound

import (
	"context"
	"sync/atomic"

	"hyperseed/engine/internal/cover/sampling"
	"hyperseed/engine/internal/rng"
	"hyperseed/engine/progress"
)

// The sample for the upper bound cannot grow until it is accurate, as Greedy's sample does, because the proof needs a
// size that is fixed in advance. So its size follows from the work of the RR sets in a pilot sample. Work is counted
// as the generator of RR sets counts it, and never read from a clock.

// An effort gives the default size of the sample. The sample has as many RR sets as preferredWork pays for, but at least
// minSetsPerNode and at most maxSetsPerNode for each node. It has fewer sets if those would take more than maxWork.
type effort struct{ minSetsPerNode, preferredWork, maxWork, pilotWork, workPerMember float64 }

// A unit of work takes about twice as long if the sets are drawn by thinning, but a set then needs far fewer units.
// The work for each member is that of package maxcover.
var (
	usualEffort    = effort{minSetsPerNode: 60, preferredWork: 7.5e7, maxWork: 5e8, pilotWork: 1.5e5, workPerMember: 2}
	thinningEffort = effort{minSetsPerNode: 55, preferredWork: 1.56e7, maxWork: 1.78e8, pilotWork: 6.7e4, workPerMember: 0.89}
)

const (
	minSets, maxSetsPerNode = 16, 10_000
	// The pilot of a large hypergraph takes this much more work for each node, because its rare, large sets matter.
	pilotWorkPerNode                  = 10
	maxPilotSets, maxPilotSetsPerNode = 20_000, 50
)

// The memory of an RR set, and the size of a block of sets.
// A set that contains only its target is counted and not stored, so the bytes are for the other members.
const (
	bytesPerMember    = 6    // includes the partial copy that package maxcover makes
	bytesPerStoredSet = 8    // for the offset of the set, and for its target
	minBytesPerSet    = 0.01 // avoids a division by zero
	bytesPerNode      = 32
	usableMemory      = 0.75 // the rest is for buffers, and for the case that the pilot has underestimated the sizes

	blocksPerPreferredWork = 70
	blocksPerBudget        = 256 // a block takes at most this part of the memory budget
	minBlocks              = 16  // so that several cores have work
)

// The sample on which the good seeds are found. Its work is in the units of package sampling.
const (
	goodSeedsWork, maxGoodSeedsWork, goodSeedsPilotWork = 2e6, 2e7, 1e5
	minGoodSeedsSetsPerNode, maxGoodSeedsSetsPerNode    = 0.4, 300
	// If the user sets the size of the main sample, this sample is at least this many times smaller.
	goodSeedsDivisor = 4
)

// A pilot holds the means of a pilot sample of RR sets.
type pilot struct {
	*sampling.Sampler
	effort
	work, members float64
}

func drawPilot(ctx context.Context, s *sampling.Sampler, newGenerator func(*atomic.Bool) generator, key uint64) (pilot, error) {
	defer progress.Start(ctx, "Planning the sample", 1).Done()
	var stop atomic.Bool
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	p := pilot{Sampler: s, effort: usualEffort}
	if s.SuitsThinning() {
		p.effort = thinningEffort
	}
	generator, sets, members := newGenerator(&stop), 0, 0
	workLimit, setLimit := int(p.pilotWork)+pilotWorkPerNode*s.N, min(maxPilotSets, maxPilotSetsPerNode*s.N)
	for ; !stop.Load() && (sets < minSets || sets < setLimit && generator.Work() < workLimit); sets++ {
		members += len(generator.Draw(rng.Key(key, uint64(sets)), 0, 1))
	}
	p.work, p.members = float64(generator.Work())/float64(sets), max(float64(members)/float64(sets), 1)
	return p, ctx.Err()
}

// A sampleSize is the plan of the sample for the upper bound.
type sampleSize struct {
	sets, setsPerBlock int
	memory             int64
}

// chooseSize plans a sample of the number of RR sets that the options ask for. If that number is 0, it chooses the number.
// The conversions forbid a fused multiply-add, whose rounding would differ between processors.
func (p pilot) chooseSize(o UpperOptions) (sampleSize, error) {
	n, otherMembers := float64(p.N), p.members-1
	setWork := float64((p.work+p.workPerMember/2)*sampling.Slowdown(p.Model)) + float64(p.workPerMember*otherMembers)
	setBytes := float64(bytesPerMember*otherMembers) + float64(bytesPerStoredSet*min(otherMembers, 1)) + minBytesPerSet
	fixedBytes := float64(bytesPerNode * n)
	setsThatFit := (float64(usableMemory*float64(o.Memory)) - fixedBytes) / setBytes

	sets := float64(o.RRSets)
	if o.RRSets == 0 {
		sets = max(p.preferredWork/setWork, p.minSetsPerNode*n)
		sets = max(min(sets, maxSetsPerNode*n, p.maxWork/setWork, setsThatFit), minSets)
	}
	if sets > setsThatFit {
		return sampleSize{}, sampling.TooLittleMemory(o.Memory, (fixedBytes+float64(sets*setBytes))/usableMemory)
	}
	perBlock := min(p.preferredWork/blocksPerPreferredWork/setWork, float64(o.Memory)/blocksPerBudget/setBytes, sets/minBlocks)
	return sampleSize{sets: int(sets), setsPerBlock: p.RoundToNodes(int(max(perBlock, 1))), memory: o.Memory}, nil
}

// planGoodSeeds plans the small sample on which the good seeds are found.
func planGoodSeeds(ctx context.Context, s *sampling.Sampler, o UpperOptions, key uint64) (plan sampling.Plan, sets int, err error) {
	plans, err := s.Plans(ctx, []sampling.Method{sampling.RRSets}, o.Memory, sampling.Pilot{Work: goodSeedsPilotWork, Key: key})
	if err != nil {
		return plan, 0, err
	}
	plan, n := plans[0], float64(s.N)
	count := max(goodSeedsWork/plan.Work, minGoodSeedsSetsPerNode*n)
	count = min(count, maxGoodSeedsSetsPerNode*n, maxGoodSeedsWork/plan.Work, plan.DrawsThatFit(o.Memory))
	if o.RRSets > 0 {
		count = min(count, float64(o.RRSets)/goodSeedsDivisor)
	}
	return plan, int(count), nil
}
