package steps

// improve gives a node another step than yaegi's own, if this package has one for it.
func (f finder) improve(n node, operation string) {
	theirs := *generatorOf(n)
	switch operation {
	case "getIndexArray":
		*generatorOf(n) = func(n node) { *execOf(n) = checkedIndexing(n) }
	case "slice":
		*generatorOf(n) = func(n node) {
			theirs(n)
			*execOf(n) = checkedSlicing(*execOf(n), *childrenOf(n))
		}
	}
}
