package format

// readJSONLists reads an array of hyperedges, or an object with one under each
// key. A hyperedge is an array of node ids.
func readJSONLists(root value) (*draft, error) {
	d := &draft{format: jsonLists, how: "each array is a hyperedge"}
	nodes := newIDs(root.s, "node")
	var err error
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
	d.labels = nodes.labels
	return d, err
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
