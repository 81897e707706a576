"""hyperseed.load reads the objects of the real packages, and gives their labels back."""

import datetime
import json
import random

import hypergraphx as hgx
import hypernetx as hnx
import hyperseed as hs
import networkx as nx
import numpy as np
import pandas as pd
import pytest
import xgi

pytestmark = pytest.mark.filterwarnings("ignore:The inplace keyword")  # HyperNetX's own use of pandas

EDGES = [[1, 2, 3], [3, 4], [4, 5, 6, 10], [1, 10]]
MEMBERSHIPS = pd.DataFrame(
    [(v, f"g{e}") for e, edge in enumerate(EDGES) for v in edge], columns=["person", "group"]
)


def members(h):
    return sorted(map(sorted, h.hyperedges))


@pytest.mark.parametrize(
    "make",
    [
        lambda: EDGES,
        lambda: dict(zip("abcd", map(set, EDGES))),
        lambda: (np.array(edge) for edge in EDGES),
        lambda: pd.Series(EDGES),
        lambda: pd.Series(EDGES, index=[0, 1, 0, 1]),
        lambda: MEMBERSHIPS,
        lambda: pd.concat([MEMBERSHIPS, pd.DataFrame({"person": [np.nan], "group": ["g0"]})]),
        lambda: MEMBERSHIPS.set_index(["group", "person"]),
        lambda: pd.crosstab(MEMBERSHIPS.person, MEMBERSHIPS.group).replace(0, np.nan).rename_axis(None),
        lambda: MEMBERSHIPS.sort_values("group", ascending=False).iloc[::-1],
        lambda: MEMBERSHIPS.set_index("person"),
        lambda: pd.DataFrame({"team": list("abcd"), "members": EDGES}),
        lambda: pd.crosstab(MEMBERSHIPS.person, MEMBERSHIPS.group),
        lambda: xgi.Hypergraph(EDGES),
        lambda: hnx.Hypergraph(EDGES),
        lambda: hgx.Hypergraph(EDGES),
    ],
)
def test_each_form_gives_the_numbers_of_the_file(hyperseed, work, make):
    (work / "edges.txt").write_text("".join(" ".join(map(str, edge)) + "\n" for edge in EDGES))
    expected = json.loads(hyperseed("seeds", "edges.txt", "-k2", "--beta=0.05", "--certify", "--json").stdout)
    h = hs.load(make())
    assert members(h) == sorted(EDGES)
    best = hs.seeds(h, 2, beta=0.05, certify=True)
    assert best.seeds == list(map(int, expected["seeds"]))
    assert {type(seed) for seed in best.seeds} == {int}
    assert best.spread == pytest.approx(
        expected["spread"], rel=0.01
    )  # the hyperedges may be in another order


def test_the_labels_of_a_file_are_ints_only_if_all_can_be(work):
    (work / "a.txt").write_text("1 2 3\n3 -4\n")
    (work / "b.txt").write_text("1 2 007\n007 4\n")
    assert set(hs.load(work / "a.txt")) == {1, 2, 3, -4}
    assert set(hs.load(work / "b.txt")) == {"1", "2", "007", "4"}
    assert hs.spread(work / "a.txt", ["3"]).seeds == [3]


class Person:
    def __str__(self):
        return "somebody"


AWKWARD = [
    *(1, "1", "01", 2.5, -7, 10**30, True + 1, (1, 2), "(1, 2)", frozenset({3}), b"x", Person(), Person()),
    *(
        "",
        " ",
        " a",
        "a",
        "A",
        "a,b",
        '"q"',
        "@file",
        "--k=1",
        "new\nline",
        "\u00e9",
        "e\u0301",
        "\ud800",
        "张伟",
    ),
    *("NA", "null", "\\", "\u00a0b", datetime.date(2020, 1, 2)),
]


@pytest.mark.parametrize("seed", range(5))
@pytest.mark.parametrize("wrap", [list, xgi.Hypergraph, nx.Graph])
def test_any_labels_come_back_as_the_same_objects(seed, wrap):
    labels = random.Random(seed).sample(AWKWARD, len(AWKWARD))
    pairs = [[u, v] for u, v in zip(labels, labels[1:] + labels[:1])]
    if wrap is xgi.Hypergraph:
        pairs = dict(enumerate(pairs))
    h = hs.load(wrap(pairs))
    assert sorted(map(id, h.nodes)) == sorted(map(id, labels))
    for i, label in enumerate(labels):
        (back,) = hs.spread(h, [label], runs=1).seeds
        assert back is label
        assert set(h.neighbours(label)) == {labels[i - 1], labels[(i + 1) % len(labels)]}
    assert hs.seeds(h, 3, algorithm=lambda h, k: labels[:k]).seeds == labels[:3]


def test_xgi_with_attributes():
    data = xgi.Hypergraph({"club": [1, 2], "team": [2, 3]})
    data["name"] = "town"
    data.add_node(9, fee=np.int64(4), tags={"x"}, age=float("nan"))
    data.set_node_attributes({1: 1, 2: 5, 3: 1}, "fee")
    data.set_edge_attributes({"club": 0, "team": 3}, "weight")
    h = hs.load(data, weights=True)
    assert (h.name, h.nodes, h.hyperedge_labels) == ("town", (1, 2, 3, 9), ("club", "team"))
    assert h.node_attributes["fee"] == {1: 1, 2: 5, 3: 1, 9: 4}
    assert h.node_attributes["tags"] == {9: ["x"]}
    assert h.weights == (0, 3)
    assert hs.seeds(h, costs="fee", budget=1, beta=0.2).seeds == [3]
    assert hs.load(data).weights == (1, 1)


def hnx_directed():
    rows = [(0, 1, "tail"), (0, 2, "head"), (0, 3, "head"), (1, 3, "tail"), (1, 4, "head")]
    return hnx.Hypergraph(pd.DataFrame(rows, columns=["e", "n", "direction"]), edge_col="e", node_col="n")


@pytest.mark.parametrize(
    "make",
    [
        lambda: xgi.DiHypergraph([([1], [2, 3]), ([3], [4])]),
        lambda: hgx.DirectedHypergraph([((1,), (2, 3)), ((3,), (4,))]),
        hnx_directed,
        lambda: nx.DiGraph([(1, 2), (1, 3), (3, 4)]),
        lambda: [([1], [2, 3]), ([3], [4])],
        lambda: [((1,), (2, 3)), ((3,), (4,))],
    ],
)
def test_directions_count_when_asked_for(make):
    certain = {"process": "reactive", "beta": 1}
    assert hs.spreads(make(), [[1], [2], [3]], directed=True, **certain).tolist() == [4, 1, 2]
    with pytest.warns(hs.ResultWarning, match="directions, but they are not used"):
        assert hs.spreads(make(), [[2]], **certain).tolist() == [4]


def test_a_node_may_be_both_a_tail_and_a_head():
    h = hs.load(xgi.DiHypergraph([([1, 2], [2, 3])]), directed=True)
    assert (h.hyperedges, h.tails, h.heads) == (((1, 2, 3),), ((1, 2),), ((2, 3),))


def test_hypernetx_with_properties():
    data = hnx.Hypergraph(
        MEMBERSHIPS.assign(time=MEMBERSHIPS.group.str[1].astype(int)),
        edge_col="group",
        node_col="person",
        node_properties=pd.DataFrame({"id": [1, 2], "age": [30, 40]}),
        edge_properties=pd.DataFrame({"id": ["g1"], "weight": [2.5], "kind": ["club"]}),
    )
    h = hs.load(data, weights=True, window=1)
    assert h.node_attributes == {"age": {1: 30, 2: 40}}
    assert h.hyperedge_attributes["kind"] == {"g1": "club"}
    assert dict(zip(h.hyperedge_labels, h.weights)) == {"g0": 1, "g1": 2.5, "g2": 1, "g3": 1}
    assert dict(zip(h.hyperedge_labels, h.windows)) == {"g0": 1, "g1": 2, "g2": 3, "g3": 4}


def test_equal_cell_weights_of_hypernetx_are_the_weights_of_the_hyperedges():
    cells = pd.DataFrame({"e": list("aabb"), "n": [1, 2, 2, 3], "w": [2, 2, 3, 3]})
    data = hnx.Hypergraph(cells, edge_col="e", node_col="n", cell_weight_col="w")
    assert hs.load(data, weights=True).weights == (2, 3)


def test_hypergraphx_with_metadata_times_and_layers():
    data = hgx.Hypergraph([(1, 2), (2, 3, 4)], weighted=True, weights=[1, 2], edge_metadata=[{"a": 1}, {}])
    data.add_node(9, metadata={"x": "y"})
    h = hs.load(data, weights=True)
    assert (h.hyperedge_labels, h.weights) == (((1, 2), (2, 3, 4)), (1, 2))
    assert (h.node_attributes["x"], h.hyperedge_attributes["a"]) == ({9: "y"}, {(1, 2): 1})
    timed = hgx.TemporalHypergraph([(1, 2), (2, 3)], time_list=[6, 5])
    assert hs.spreads(timed, [[1], [3]], window=1, beta=1).tolist() == [2, 3]
    layered = hs.load(hgx.MultiplexHypergraph([(1, 2), (1, 2)], edge_layer=["home", "work"]))
    assert sorted(layered.hyperedge_attributes["layer"].values()) == ["home", "work"]


def test_networkx_is_read_like_its_file(hyperseed, work):
    karate = nx.karate_club_graph()
    nx.write_graphml(karate, work / "karate.graphml")
    expected = json.loads(hyperseed("spread", "karate.graphml", "--seeds=0,33", "--weights", "--json").stdout)
    h = hs.load(karate, weights=True)
    assert hs.spread(h, [0, 33]).mean == expected["mean"]
    assert h.node_attributes["club"] == nx.get_node_attributes(karate, "club")
    assert dict(zip(h.hyperedge_labels, h.weights)) == nx.get_edge_attributes(karate, "weight")
    with pytest.warns(hs.ResultWarning, match="taken as groups"):
        women = hs.load(nx.davis_southern_women_graph())
    assert len(hs.load(nx.davis_southern_women_graph(), format="pairs")) == 32
    assert members(women) == members(hs.load("davis"))
    assert "E8" in women.hyperedge_labels
    grid = nx.grid_2d_graph(3, 3)
    assert hs.seeds(grid, 1, algorithm="degree").seeds == [(1, 1)]
    assert hs.spread(grid, (1, 1)).seeds == [(1, 1)]


@pytest.mark.parametrize("seed", range(20))
def test_each_edge_of_any_graph_is_a_hyperedge(seed):
    chance = random.Random(seed)
    graph = chance.choice([nx.Graph, nx.MultiGraph, nx.DiGraph])()
    graph.add_nodes_from(range(chance.randint(2, 9)), type=chance.choice("ab"))
    attributes = chance.choice([{}, {"weight": 2}, {"kind": "a, b", "person": 3, "group": "x"}])
    graph.add_edges_from((chance.sample(list(graph), 2) for _ in range(chance.randint(1, 12))), **attributes)
    h = hs.load(graph, directed=graph.is_directed())
    assert h.nodes == tuple(graph)
    arcs = [(u, v) for tails, heads in zip(h.tails, h.heads) for u in tails for v in heads if u != v]
    assert sorted(arcs) == sorted(graph.to_directed().edges())
    assert len(set(h.hyperedge_labels)) == len(h.hyperedges)
    assert set(h.hyperedge_labels) <= set(graph.edges)


def test_the_edges_of_a_graph_keep_their_own_attributes():
    graph = nx.MultiDiGraph([(2, 1, {"p": 0.1, "source": "web"}), (1, 2, {"p": 0.2}), (1, 2, {"p": 0.3})])
    for directed in (False, True):
        attributes = hs.load(graph, directed=directed).hyperedge_attributes
        assert attributes["p"] == nx.get_edge_attributes(graph, "p")
        assert attributes["source_"] == {(2, 1, 0): "web"}
    assert len(hs.load(nx.empty_graph(3))) == 3


def test_a_matrix_in_a_data_frame_is_labelled_by_its_index():
    karate = nx.karate_club_graph()
    h = hs.load(nx.to_pandas_adjacency(karate), format="adjacency-matrix", weights=True)
    assert members(h) == sorted(map(sorted, karate.edges))
    counts = pd.DataFrame({"a": [2, 1, 0], "b": [0, 3, 1], "c": [1, 0, 1]}, index=[10, 20, 30])
    assert hs.load(counts, format="incidence-matrix").hyperedges == ((10, 20), (20, 30), (10, 30))


def test_the_cells_of_a_data_frame_are_never_comments_or_missing_values():
    people = ["#ai", "%x", "NA", "y", "null", "y"]
    assert set(hs.load(pd.DataFrame({"person": people, "group": list("aaabbc")}))) == set(people)
    with pytest.warns(hs.ResultWarning, match="one label"):
        grid = hs.load(pd.DataFrame({"node": [(0, 0), (0, 1), (0, 1), (1, 1)], "group": list("aabb")}))
    assert grid.hyperedges == (((0, 0), (0, 1)), ((0, 1), (1, 1)))
    unnamed = pd.DataFrame([("x", 1, "a"), ("y", 2, "a"), ("z", 2, "b")])
    assert hs.load(unnamed, node_column=1, group_columns=[2]).hyperedges == ((1, 2), (2,))


def test_a_data_frame_takes_the_flags_of_a_file():
    frame = pd.DataFrame(
        {
            "class": ["1", "1", "2", "2"],
            "pupil": [1, 2, 2, 3],
            "when": pd.to_datetime(["2024-01-01", "2024-01-01", "2024-01-03", "2024-01-03"]),
        }
    )
    columns = {"node_column": "pupil", "group_columns": ["class"]}
    h = hs.load(frame, **columns, time_column="when", window=datetime.timedelta(days=1))
    assert (h.nodes, h.hyperedge_labels, h.windows) == ((1, 2, 3), ("1", "2"), (1, 3))
    immune = hs.load(frame, **columns, static=True, susceptibility={1: 1, 2: 0, 3: 1})
    assert hs.spread(immune, [1], beta=1).mean == 1


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (["ab", "cd"], "must be a list of nodes"),
        (np.eye(3, dtype=int), "look like a matrix"),
        ([[1, None]], "None or NaN"),
        ([[1, {}]], "hashable"),
        ([[1, 2, pd.NA], [3, pd.NA]], "None or NaN"),
        ([{"node": 1, "group": "a"}], "DataFrame"),
        ({"node": [1, 2, 3], "group": ["a", "a", "b"]}, "names of columns"),
        ([((1, 2, 3), 0.5), ((3, 4), 2.0)], "with a weight"),
        (np.array([[0, 1, 2, 2, 3], [0, 0, 0, 1, 1]]), "look like a matrix"),
        (nx.path_graph(3).edges, "must be a list of nodes"),
        (42, "type int cannot be loaded"),
        ([], "no nodes"),
        (pd.DataFrame(), "empty"),
        (pd.DataFrame({"person": [1, "1"], "group": ["a", "b"]}), "both 1 and '1'"),
        ("-", "no such file"),
    ],
)
def test_bad_data_is_refused_with_its_cause(data, message):
    with pytest.raises(hs.Error, match=message):
        hs.load(data)
