package format

// readJSONLists reads an array of hyperedges, or an object with one under each
// key. A hyperedge is an array of node ids.
func readJSONLists(root value) (*draft, error) {
	d := &draft{format: jsonLists, how: "each array is a hyperedge"}
	nodes := newIDs(root.s, "node")
	var err error
	if edges, ok := wrappedLists(root); ok {
		if err := declareNodes(root, nodes); err != nil {
			return nil, err
		}
		root = edges
	}
	if root.is('{') {
		d.how += ", named by its key"
		_, err = d.addNamed(root, nodes)
	} else if err = root.expect('[', "the data"); err == nil {
		for edge := range root.items() {
			if err = d.addArray(edge, nodes); err != nil {
				break
			}
		}
	}
	if d.labels = nodes.labels; err == nil && d.hasTwoSides() {
		root.s.note("Every array is a pair, and no id comes both first and second. If they are nodes and their groups, save them as CSV.")
	}
	return d, err
}

// wrappedLists finds the hyperedges in an object such as {"hyperedges": [[1, 2]]}.
func wrappedLists(root value) (edges value, found bool) {
	if !root.is('{') {
		return edges, false
	}
	for key, field := range root.fields() {
		switch {
		case key == "incidences":
			return edges, false
		case key != "hyperedges" && key != "edges":
		case field.is('['):
			edges, found = field, field.from(1).is('[')
		case field.is('{'):
			for _, first := range field.fields() {
				edges, found = field, first.is('[')
				break
			}
		}
	}
	return edges, found
}

// declareNodes takes in the array "nodes" beside wrapped hyperedges.
func declareNodes(root value, nodes *ids) error {
	for key, field := range root.fields() {
		if key != "nodes" || !field.is('[') {
			continue
		}
		for node := range field.items() {
			if _, err := nodes.of(node); err != nil {
				return err
			}
		}
	}
	return nil
}

// hasTwoSides reports whether the hyperedges are pairs from two separate sets of labels.
func (d *draft) hasTwoSides() bool {
	side := make([]int, len(d.labels))
	for e := range d.edges.len() {
		pair := d.edges.at(e)
		if len(pair) != 2 || side[pair[0]] == 2 || side[pair[1]] == 1 {
			return false
		}
		side[pair[0]], side[pair[1]] = 1, 2
	}
	return d.edges.len() >= fewRows && len(d.labels) < len(d.edges.items)
}

func (d *draft) addArray(edge value, nodes *ids) error {
	if err := edge.expect('[', "a hyperedge"); err != nil {
		return err
	}
	for member := range edge.items() {
		v, err := nodes.of(member)
		if err != nil {
			return err
		}
		d.edges.add(v)
	}
	d.edges.end()
	return nil
}

// addNamed adds the hyperedges in an object, and returns their names.
func (d *draft) addNamed(edges value, nodes *ids) (*lexicon, error) {
	names := newLexicon(len(edges.raw))
	for name, edge := range edges.fields() {
		if names.number(name) < d.edges.len() {
			return nil, edge.fail("the hyperedge %s appears twice", quote(name))
		}
		if err := d.addArray(edge, nodes); err != nil {
			return nil, err
		}
	}
	return names, nil
}
