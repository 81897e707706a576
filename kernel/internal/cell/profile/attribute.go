package profile

import (
	"cmp"
	"slices"
	"time"
)

// A snapshot has the goroutines of a run at one moment, apart from those that cannot be given any time.
type snapshot struct {
	at         time.Duration
	first      sample
	firstWaits bool
	replaced   int // the number of earlier snapshots that this one also stands for
	// delayed is set if the snapshot had to wait for the only core. It then says little about the time before it.
	delayed bool
	// running and waitingInEngine have goroutines that the cell has started. workers has those of libraries, if they run.
	running, waitingInEngine, workers []sample
}

// A period is a stretch of a run, with its samples in the order of their times.
type period struct {
	start, end   time.Duration
	cpu          []sample
	snapshots    []snapshot
	cpuPerSample float64 // the seconds of processor time that one CPU sample stands for
}

// add adds a snapshot. A wait in which nothing changes keeps only its first and its last snapshot, however long it is.
func (p *period) add(s snapshot) {
	sameWait := func(t snapshot) bool {
		return t.firstWaits && !t.delayed && len(t.running)+len(t.workers) == 0 && slices.Equal(t.first.stack, s.first.stack)
	}
	if n := len(p.snapshots); n >= 2 && sameWait(s) && sameWait(p.snapshots[n-1]) && sameWait(p.snapshots[n-2]) {
		s.replaced = p.snapshots[n-1].replaced + 1
		p.snapshots = p.snapshots[:n-1]
	}
	p.snapshots = append(p.snapshots, s)
}

// cutAt removes the part of p up to a moment, and returns it.
func (p *period) cutAt(end time.Duration) period {
	slices.SortStableFunc(p.cpu, func(a, b sample) int { return cmp.Compare(a.at, b.at) })
	samples, snapshots := samplesUntil(p.cpu, end), p.snapshotsUntil(end)
	part := period{start: p.start, end: end, cpu: p.cpu[:samples], snapshots: p.snapshots[:snapshots]}
	*p = period{start: end, cpu: slices.Clone(p.cpu[samples:]), snapshots: slices.Clone(p.snapshots[snapshots:])}
	return part
}

func samplesUntil(samples []sample, at time.Duration) int {
	n, _ := slices.BinarySearchFunc(samples, at+1, func(s sample, at time.Duration) int { return cmp.Compare(s.at, at) })
	return n
}

func (p *period) snapshotsUntil(at time.Duration) int {
	n, _ := slices.BinarySearchFunc(p.snapshots, at+1, func(s snapshot, at time.Duration) int { return cmp.Compare(s.at, at) })
	return n
}

// stretch returns the part of the period that snapshot i stands for. A snapshot is late when all cores are busy,
// and is then taken as soon as one is free. So it tells more about the time before it than about the time after it.
func (p *period) stretch(i int) (from, to time.Duration) {
	from, to = p.start, p.end
	if i > 0 {
		from = p.snapshots[i-1].at
	}
	if i < len(p.snapshots)-1 {
		to = p.snapshots[i].at
	}
	return from, to
}

// samplesIn returns the CPU samples in the stretch of snapshot i that have one of the roles.
func (p *period) samplesIn(i int, roles ...role) (samples []sample) {
	from, to := p.stretch(i)
	for _, s := range p.cpu[samplesUntil(p.cpu, from):samplesUntil(p.cpu, to)] {
		if slices.Contains(roles, s.role) {
			samples = append(samples, s)
		}
	}
	return samples
}

// waitIn returns the seconds for which the first goroutine seems to have waited in the stretch of snapshot i.
func (p *period) waitIn(i int) float64 {
	from, to := p.stretch(i)
	if p.snapshots[i].delayed { // the only core was busy, so the first goroutine waited whenever another ran
		if all := len(p.samplesIn(i, first, started, worker)); all > 0 {
			return (to - from).Seconds() * float64(len(p.samplesIn(i, started, worker))) / float64(all)
		}
	}
	if p.snapshots[i].firstWaits {
		return (to - from).Seconds()
	}
	return 0
}

// A share is some time that is divided equally among stacks.
type share struct {
	seconds float64
	stacks  []stack
	samples int // the number of separate observations behind it
}

// attribute divides the period's wall time among its samples. It follows the run's first goroutine, and does not
// add up the time of all cores, which would make parallel work look longer than it was:
//
//   - While the first goroutine runs, it shares the time equally with the running goroutines that the cell has started.
//   - While it waits, those goroutines get the time. If none of them runs, the engine's workers get it.
//   - If nothing runs, the time goes to the place where the first goroutine waits.
func (p *period) attribute() (shares []share) {
	ofFirst := slices.DeleteFunc(slices.Clone(p.cpu), func(s sample) bool { return s.role != first })
	var seenWaiting float64
	for i := range p.snapshots {
		seenWaiting += p.waitIn(i)
	}
	// There are two estimates of the wait, and each can be too high. The snapshots overestimate it when all cores are busy,
	// since a core becomes free just when a goroutine starts to wait. The time without CPU samples
	// overestimates it when other programs take the processor.
	wall := (p.end - p.start).Seconds()
	waited := min(seenWaiting, max(0, wall-float64(len(ofFirst))*p.cpuPerSample))
	if len(ofFirst) == 0 { // the snapshots are then all that is known
		for _, s := range p.snapshots {
			if !s.firstWaits && len(s.first.stack) > 0 {
				ofFirst = append(ofFirst, s.first)
			}
		}
	}

	for i, s := range p.snapshots {
		if wait := p.waitIn(i); wait > 0 && waited > 0 {
			stacks, samples := p.othersAt(i)
			if len(stacks) == 0 {
				stacks = []stack{s.first.stack}
			}
			shares = append(shares, share{wait * waited / seenWaiting, stacks, max(1+s.replaced, samples)})
		}
	}
	for _, s := range ofFirst {
		seconds := (wall - waited) / float64(len(ofFirst))
		stacks := []stack{s.stack}
		if i := min(p.snapshotsUntil(s.at), len(p.snapshots)-1); i >= 0 && !p.snapshots[i].firstWaits && !p.snapshots[i].delayed {
			// The snapshot says how many goroutines run beside the first, and CPU samples say where they are.
			if running := len(p.snapshots[i].running); running > 0 {
				others, _ := p.othersAt(i)
				for j := range running {
					stacks = append(stacks, others[(len(shares)+j)%len(others)])
				}
			}
		}
		shares = append(shares, share{seconds, stacks, 1})
	}
	return shares
}

// othersAt returns the stacks of what runs beside the first goroutine at snapshot i. It takes them from the
// CPU samples of the snapshot's stretch, and also returns how many those are. If there are none, it takes
// the samples of the next stretch, or else the stacks in the snapshot.
func (p *period) othersAt(i int) (stacks []stack, samples int) {
	s := &p.snapshots[i]
	wanted, inSnapshot := started, s.running
	if len(s.running) == 0 && (!s.delayed || len(p.samplesIn(i, started)) == 0) {
		wanted, inSnapshot = worker, s.workers
	}
	if len(inSnapshot) == 0 && !s.delayed {
		return nil, 0
	}
	near := p.samplesIn(i, wanted)
	if samples = len(near); samples == 0 && i+1 < len(p.snapshots) {
		near = p.samplesIn(i+1, wanted)
	}
	if len(near) == 0 {
		near = inSnapshot
	}
	for _, g := range near {
		if g.role == worker {
			stacks = append(stacks, s.completed(g))
		} else {
			stacks = append(stacks, g.stack)
		}
	}
	return stacks, samples
}

// completed returns the stack of a worker, followed by the calls that it works for. Those are on the stack
// of the goroutine that waits in the context that the worker has inherited.
func (s *snapshot) completed(worker sample) stack {
	for _, owner := range append(slices.Clip(s.waitingInEngine), s.first) {
		if owner.context == worker.context {
			return slices.Concat(worker.stack, owner.stack)
		}
	}
	return slices.Concat(worker.stack, worker.inherited)
}
