package course

import (
	"slices"

	"hyperseed/engine/hypergraph"
)

func checkFriendDegree(t *trial, friendDegree func(*hypergraph.Hypergraph) float64) {
	for _, h := range smallHypergraphs() {
		// listed returns the length of all the lists of neighbours together, and the sum of a measure over their entries.
		listed := func(r loopMistake, measure func(v int) int) (entries, sum int) {
			for u := range h.NumNodes() {
				for _, v := range r.of(inNeighbours, h.Neighbours(u)) {
					entries, sum = entries+1, sum+measure(v)
				}
			}
			return entries, sum
		}
		mean := func(entries, sum int) float64 { return float64(sum) / float64(max(entries, 1)) }
		answer := func(r loopMistake) float64 { return mean(listed(r, h.Degree)) }
		entries, sum := listed(nil, h.Degree)
		t.nextOn(h, nil, "friendDegree(small)")
		t.expect(friendDegree(h), answer(nil),
			"For every node, go through its neighbours and add up their degrees. Divide by the number of degrees that you added, or return 0 if there were none.",
			append(positionMistakes(answer, inNeighbours),
				mistake{mean(h.NumNodes(), entries), "That is the mean degree of a node. In the lists, a node counts once for each of its neighbours."},
				mistake{mean(h.NumNodes(), sum), "Divide by the number of entries in the lists, and not by the number of nodes."},
				mistake{mean(listed(nil, h.Hyperdegree)), "That is the mean of the hyperdegrees. Use the degrees."},
				mistake{float64(sum / max(entries, 1)), "Dividing two ints drops the fraction. Convert both to float64 first."})...)
	}
}

func checkHerdImmunity(t *trial, herdImmunity func(r0 float64) float64) {
	for _, r0 := range []float64{2, 4, 1, 0.5, 1.25, 3, 10, 0.8, 15, 0.9, 0.25, 0.1} {
		t.next("herdImmunity(%v)", r0)
		t.expect(herdImmunity(r0), max(0, 1-1/r0),
			"If the share s is vaccinated, a case infects r0 * (1 - s) others. Find the smallest s, from 0 to 1, for which that is at most 1.",
			mistake{1 - 1/r0, "A share cannot be below 0. If r0 is below 1, nobody needs the vaccine."},
			mistake{min(1, 1/r0), "That is the share that may stay without the vaccine. Return the share that needs it."})
	}
}

func checkOutbreakSize(t *trial, outbreakSize func(*hypergraph.Hypergraph, int, []int) int) {
	for _, h := range smallHypergraphs() {
		n := h.NumNodes()
		for _, vaccinated := range someSubsets(n) {
			for source := range min(3, n) {
				if slices.Contains(vaccinated, source) {
					continue
				}
				answer := func(r loopMistake) int { return len(infectedFrom(h, r, source, vaccinated, n)) }
				everyone := infectedFrom(h, nil, source, nil, n)
				t.nextOn(h, vaccinated, "outbreakSize(small, %d, %#v)", source, vaccinated)
				t.expect(outbreakSize(h, source, slices.Clone(vaccinated)), answer(nil),
					"One way is to keep a list of infected nodes, which starts with the source. For each node in the list, append its neighbours that are neither vaccinated nor in the list.",
					append(positionMistakes(answer, inNeighbours),
						mistake{len(everyone) - countIf(everyone, among(vaccinated)), "The outbreak passes through your vaccinated nodes. A vaccinated node is not infected, so it infects nobody."},
						mistake{len(infectedFrom(h, nil, source, vaccinated, 1)), "The outbreak stops after one step. Note that a loop with range does not visit what you append during the loop."},
						mistake{len(everyone), "The vaccine has no effect in your function. Skip the vaccinated nodes."},
						mistake{answer(nil) - 1, "The source counts too."})...)
			}
		}
	}
}

// infectedFrom returns the nodes that are infected after the given number of steps, if every contact succeeds.
func infectedFrom(h *hypergraph.Hypergraph, r loopMistake, source int, vaccinated []int, steps int) []int {
	infected := []int{source}
	for range steps {
		for _, u := range infected { // the nodes that this loop appends wait for the next step
			for _, v := range r.of(inNeighbours, h.Neighbours(u)) {
				if !slices.Contains(infected, v) && !slices.Contains(vaccinated, v) {
					infected = append(infected, v)
				}
			}
		}
	}
	return infected
}

func checkDetectionTime(t *trial, detectionTime func(infectedAt, sentinels []int, steps int) int) {
	const never = -1
	for _, infectedAt := range lists([]int{0, 2, never, 1}, 1, 3) {
		steps := 1 + len(infectedAt)
		for sentinels := range subsets(len(infectedAt)) {
			// earliest treats a sentinel that is never infected as if it were infected in the step ifNever.
			earliest := func(sentinels []int, ifNever, ifNone int) int {
				first := ifNone
				for _, v := range sentinels {
					if infectedAt[v] == never {
						first = min(first, ifNever)
					} else {
						first = min(first, infectedAt[v])
					}
				}
				return first
			}
			answer := func(r loopMistake) int { return earliest(r.of(inSentinels, sentinels), steps+1, steps+1) }
			t.next("detectionTime(%#v, %#v, %d)", infectedAt, sentinels, steps)
			t.expect(detectionTime(slices.Clone(infectedAt), slices.Clone(sentinels), steps), answer(nil),
				"One way is to start from steps+1, and to lower it to the step of each sentinel that is infected.",
				append(positionMistakes(answer, inSentinels),
					mistake{earliest(sentinels, never, steps+1), "The value -1 is not a step. Skip a sentinel that is never infected."},
					mistake{earliest(sentinels, steps, steps), "An outbreak that is not detected counts as steps+1."})...)
		}
	}
}
