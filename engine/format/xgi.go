package format

// readXGI reads the JSON that XGI wrote before it took up HIF: "edge-dict"
// lists the members, and "node-data" and "edge-data" hold attributes.
func readXGI(root value) (*draft, error) {
	if err := root.expect('{', "the data"); err != nil {
		return nil, err
	}
	parts, err := root.object()
	if err != nil {
		return nil, err
	}
	if _, ok := parts["edge-dict"]; !ok {
		return nil, root.fail(`XGI's JSON needs "edge-dict", which is missing`)
	}
	for _, name := range []string{"edge-dict", "node-data", "edge-data"} {
		if part, ok := parts[name]; !ok {
			parts[name] = value{s: root.s, raw: "{}"}
		} else if err := part.expect('{', quote(name)); err != nil {
			return nil, err
		}
	}
	d := &draft{format: xgiJSON, how: `hyperedges from "edge-dict", labelled by their nodes' ids`}
	nodes := newIDs(root.s, "node")
	edges, err := d.addNamed(parts["edge-dict"], nodes)
	if err != nil {
		return nil, err
	}
	weighted := false
	for name, attributes := range parts["node-data"].fields() {
		nodes.number(name)
		weighted = weighted || hasWeight(attributes)
	}
	for name, attributes := range parts["edge-data"].fields() {
		if edges.number(name) == d.edges.len() {
			d.edges.end()
		}
		weighted = weighted || hasWeight(attributes)
	}
	if weighted {
		root.s.note("Weights are ignored.")
	}
	d.labels = nodes.labels
	return d, nil
}

func hasWeight(attributes value) bool {
	if attributes.is('{') {
		for key := range attributes.fields() {
			if key == "weight" {
				return true
			}
		}
	}
	return false
}
