"""The Python client gives what the command line gives."""

import functools
import json
import pickle
import random
import re
from pathlib import Path

import hyperseed as hs
import numpy as np
import pandas as pd
import pytest

EVELYN, NORA = "Evelyn Jefferson", "Nora Fayette"


@pytest.fixture(scope="module")
def davis():
    return hs.load("davis")


def without_times(value):
    """The hyperedges of davis are labelled by numbers, which JSON has as strings."""
    if isinstance(value, dict):
        value = value | ({"chosen": list(map(str, value["chosen"]))} if "chosen" in value else {})
        return {key: without_times(x) for key, x in value.items() if "seconds" not in key}
    return list(map(without_times, value)) if isinstance(value, list) else value


@pytest.mark.parametrize(
    ("command", "keywords", "flags"),
    [
        ("stats", {}, ""),
        ("stats", {"quick": True, "max_size": 5}, "--quick --max-size 5"),
        ("seeds", {"k": 3, "beta": 0.02, "certify": True}, "-k 3 --beta 0.02 --certify"),
        ("seeds", {"reach": 0.5, "exclude": [NORA], "rng": 7}, "--reach 0.5 --exclude NORA --rng 7"),
        ("seeds", {"k": 2, "algorithm": "h-ris:samples=50"}, "-k 2 -a h-ris:samples=50"),
        ("spread", {"seeds": NORA, "process": "sis", "gamma": 0.3}, "--seeds NORA --process sis --gamma 0.3"),
        ("spread", {"share": 0.2, "course": True, "steps": 4}, "--share 0.2 --course --steps 4"),
        (
            "spread",
            {"seeds": [NORA], "process": "cascade", "steps": "unlimited"},
            "--seeds NORA --process cascade --steps unlimited",
        ),
        (
            "compare",
            {"k": 3, "algorithms": ["hdd", "greedy:runs=50,rng=1"]},
            "-k 3 -a hdd,greedy:runs=50,rng=1",
        ),
        ("seeds", {"hyperedges": True, "costs": "size", "budget": 8}, "--hyperedges --costs size --budget 8"),
        ("protect", {"k": 2, "seeds": [NORA], "runs": 500}, "-k 2 --seeds NORA --runs 500"),
        ("sentinels", {"k": 2, "baselines": True, "runs": 500}, "-k 2 --baselines --runs 500"),
        ("rank", {"scores": ["degree"], "runs": 200}, "--scores degree --runs 200"),
        (
            "benchmark",
            {"k": 2, "algorithms": ["hdd", "random"], "runs": 300},
            "-k 2 -a hdd,random --runs 300",
        ),
    ],
)
def test_the_result_equals_that_of_the_command_line(hyperseed, davis, command, keywords, flags):
    words = [NORA if word == "NORA" else word for word in flags.split()]
    expected = without_times(json.loads(hyperseed(command, "davis", *words, "--json").stdout))
    for data in ("davis", davis):
        result = getattr(hs, command)(data, **keywords)
        assert without_times(result.to_dict()) == expected
        assert len(result.to_pandas()) > 0
        assert pickle.loads(pickle.dumps(result)) == result


def test_timed_data_runs_through_all_its_windows(hyperseed):
    flags = ["--window", "3600", "--until", "200000", "--beta", "0.3", "--share", "0.05", "--json"]
    expected = json.loads(hyperseed("spread", "workplace", *flags).stdout)
    contacts = hs.load("workplace")
    for data in (
        hs.load(contacts, window=3600, until=200_000),
        hs.load("workplace", window=3600, until=200_000),
    ):
        result = hs.spread(data, share=0.05, beta=0.3)
        assert (result.mean, result.process) == (expected["mean"], expected["process"])
    with pytest.warns(hs.ResultWarning, match="has times .* not used") as caught:
        assert "not used" in hs.spread(contacts, share=0.05, runs=2).notes[-1]
    assert caught[0].filename == __file__


@pytest.mark.parametrize(
    "command", ["stats", "seeds", "spread", "compare", "rank", "benchmark", "protect", "sentinels"]
)
def test_every_flag_of_a_command_is_a_keyword(hyperseed, command):
    flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", hyperseed(command, "--help").stdout, re.MULTILINE)
    with pytest.raises(hs.ArgumentError) as caught:
        getattr(hs, command)("davis", qqqq=1)
    keywords = {word.rstrip("_") for word in str(caught.value).partition("it has ")[2].split(", ")}
    assert len(flags) > 20
    assert {flag.replace("-", "_") for flag in flags} - keywords <= {"help", "version", "json"}


@pytest.mark.parametrize("process", ["contact", "sir", "cascade", "threshold", "nonlinear"])
def test_spreads_gives_the_mean_of_spread_for_each_set(davis, process):
    chance = random.Random(1)
    sets = [chance.sample(davis.nodes, chance.randint(1, 4)) for _ in range(20)]
    values = {node: chance.random() for node in davis}
    for keywords in ({}, {"share": 0.2}, {"values": values}):
        keywords |= {"process": process, "runs": 40, "rng": 3}
        means = hs.spreads(davis, sets, **keywords)
        assert isinstance(means, np.ndarray)
        assert means.tolist() == [hs.spread(davis, seeds, **keywords).mean for seeds in sets]


def test_spreads_takes_an_array_and_names_a_wrong_set():
    h = hs.load([[1, 2, 3], [3, 4]])
    assert hs.spreads(h, np.array([[1, 4], [2, 3]]), beta=1, process="reactive").tolist() == [4, 4]
    assert hs.spreads(h, [[], {1}], steps=1, beta=1).tolist() == [0, 3]
    assert hs.spreads(h, [[1]], given=[4], steps=1, beta=1).tolist() == [4]
    assert len(hs.spreads(h, [])) == 0
    for sets, message in [([[1], [9]], 'index 1: unknown node "9"'), ([[1, 1]], "repeated"), ([1], "lists")]:
        with pytest.raises(hs.Error, match=message):
            hs.spreads(h, sets)


@pytest.mark.parametrize("process", ["contact", "nonlinear"])
def test_gains_come_from_one_fixed_sample(davis, process):
    gains = functools.partial(hs.gains, davis, process=process, runs=2000)
    alone, after_nora, after_evelyn = gains(), gains([NORA]), gains([EVELYN])
    assert list(alone) == list(davis.nodes)
    assert after_nora[NORA] == 0
    # Both orders must add up to the spread of the pair.
    pair = alone[NORA] + after_nora[EVELYN]
    assert pair == pytest.approx(alone[EVELYN] + after_evelyn[NORA])
    assert pair == pytest.approx(
        hs.spread(davis, [NORA, EVELYN], process=process, runs=20_000).mean, rel=0.05
    )
    assert gains(rng=1) != alone
    assert gains() == alone == hs.gains("davis", process=process, runs=2000)
    assert gains(values={NORA: 2})[NORA] == pytest.approx(2, rel=0.05)
    assert list(alone.to_pandas().columns) == ["node", "gain"]


def test_costs_may_be_a_dict_a_series_or_a_file(work):
    h, costs = hs.load([[1, 2, 3], [3, 4], [4, 5, 6]]), {1: 1, 2: 1, 3: 9, 4: 9, 5: 1, 6: 2}
    pd.Series(costs).to_csv(work / "costs.csv")
    results = [
        hs.seeds(h, budget=2, costs=c, beta=0.1) for c in (costs, pd.Series(costs), work / "costs.csv")
    ]
    assert results[0].seeds == results[1].seeds == results[2].seeds
    assert results[0].cost == 2
    assert 5 in results[0].seeds
    with pytest.raises(hs.ArgumentError, match="'x' for 1, which is not a finite number"):
        hs.seeds(h, budget=2, costs={1: "x"})


@pytest.mark.parametrize(
    ("keywords", "kind", "message"),
    [
        ({"beta": 2}, hs.ArgumentError, "is 2, but a probability"),
        ({"betta": 0.1}, hs.ArgumentError, "did you mean beta"),
        ({"k": 2.5}, hs.ArgumentError, "--k"),
        ({"k": 99}, hs.Error, "only 18 nodes"),
        ({"certify": "no"}, hs.ArgumentError, "True or False"),
        ({"beta": [0.1, 0.2]}, hs.ArgumentError, "one value"),
        ({"k": 2, "candidates": []}, hs.ArgumentError, "empty"),
        ({"k": 2, "given": ["Nobody"]}, hs.Error, 'unknown node "Nobody"'),
        ({"node_column": "a"}, hs.ArgumentError, "read already"),
    ],
)
def test_mistakes_are_exceptions(davis, keywords, kind, message):
    with pytest.raises(kind, match=message):
        hs.seeds(davis, **keywords)
    assert len(hs.seeds(davis, 2).seeds) == 2, "no flag of the failed call may be left over"


@pytest.mark.parametrize(
    ("labels", "message"),
    [
        (pd.Series({3: 4, 1: 2}), "its index or its values"),
        (pd.Series([False, True, True]), "not a mask"),
        (np.array([False, True]), "not a mask"),
        (pd.DataFrame({1: [2], 3: [4]}), "is a DataFrame"),
    ],
)
def test_what_only_looks_like_labels_is_refused(labels, message):
    h = hs.load([[0, 1, 2], [2, 3, 4]])
    for call in (
        lambda: hs.spread(h, labels),
        lambda: hs.spreads(h, [labels]),
        lambda: hs.seeds(h, 2, algorithm=lambda h, k: labels),
    ):
        with pytest.raises(hs.Error, match=message):
            call()


def test_other_ways_to_write_values(work, monkeypatch):
    (work / "names.json").write_text(json.dumps([["Lee, Ann", "Lee", "Ann"], ["Lee", "Ann"]]))
    assert hs.spread(work / "names.json", "Lee, Ann").seeds == ["Lee, Ann"]
    (work / "numbers.txt").write_text("1 2 3\n3 4\n")
    h = hs.load(work / "numbers.txt")
    best = hs.seeds(h, 2)
    assert (
        hs.spread(h, best, runs=1e2).seeds
        == hs.spread(h, np.array(best.seeds, dtype=float)).seeds
        == best.seeds
    )
    monkeypatch.setenv("HOME", str(work))
    hs.compare(h, 1, figure="~/a.svg").figure.save("~/b.svg")
    assert sorted(path.name for path in work.glob("*.svg")) == ["a.svg", "b.svg"]
    with pytest.warns(hs.ResultWarning, match="Greedy's; to use your own algorithm"):
        hs.seeds(h, 1, with_=best_of)
    with pytest.raises(hs.ArgumentError, match="only a function"):
        hs.compare(h, 1, algorithms={"Baseline": "hdd"})


def test_a_benchmark_takes_any_collection_of_data_sets(davis):
    quick = {"k": 1, "algorithms": ["hdd"], "runs": 10}
    for data, names in [
        ({"women": davis, "lists": [[1, 2]]}, ["women", "lists"]),
        (map(hs.load, ["davis", "davis"]), ["davis", "davis (2)"]),
        ({"club": [1, 2], "team": [2, 3]}, ["hypergraph"]),
    ]:
        assert [row.data for row in hs.benchmark(data, **quick).rows] == names


def test_a_random_seed_that_the_user_has_fixed_is_kept(davis):
    fixed = [functools.partial(best_of, rng=rng) for rng in (1, 2)]
    result = hs.compare(davis, 3, algorithms=[*fixed, best_of])
    assert [a.seeds for a in result.algorithms[:2]] == [best_of(davis, 3, rng) for rng in (1, 2)]
    assert result.to_pandas().one_draw.tolist() == [False, False, True]


def test_an_error_has_the_message_of_the_command_line(hyperseed):
    with pytest.raises(ValueError, match="davis") as caught:
        hs.stats("davs")
    assert hyperseed("stats", "davs", status=2).stderr == f"hyperseed: {caught.value}\n"


def test_results_show_as_tables_and_figures(davis, work):
    result = hs.compare(davis, 3, algorithms=["hdd", "degree"], figure=work / "flag.svg")
    assert "AUC" in repr(result)
    assert result._repr_html_().count("<table") == 2
    assert '<img src="data:image/png' in result._repr_html_()
    result.figure.save(work / "method.svg")
    assert (work / "method.svg").read_bytes() == (work / "flag.svg").read_bytes()
    assert result.algorithms[0].name == "hdd"
    with pytest.raises(AttributeError, match="no guarantee; it has .*seeds"):
        _ = hs.seeds(davis, 1).guarantee
    markup = hs.load([["<b>$x$", "y"]], name="<i>")
    shown = markup._repr_html_() + hs.seeds(markup, 2)._repr_html_() + hs.spread(markup, ["y"])._repr_html_()
    assert "&lt;b&gt;" in shown
    assert "<b>" not in shown
    assert "<i>" not in shown


def test_data_frames_keep_the_types():
    h = hs.load([[1, 2, 3], [3, 4]])
    assert hs.seeds(h, 2).to_pandas().dtypes.to_dict() == {"seed": np.int64}
    ranking = hs.rank(h, process="threshold").to_pandas()
    assert (ranking.node.dtype, ranking.spread.dtype) == (np.int64, np.float64)
    course = hs.spread(h, [1], course=True, steps=3).to_pandas()
    assert course.infected[0] == 1
    assert len(course) == 4
    assert "notes" in course.attrs


def best_of(h, k, rng, tries=5):
    chance = random.Random(rng)
    sets = [chance.sample(h.nodes, k) for _ in range(tries)]
    return sets[hs.spreads(h, sets, runs=50, rng=rng).argmax()]


def test_functions_enter_a_benchmark_with_the_labels_of_each_data_set(work):
    tuples, strings = hs.load([[(0, 0), (0, 1)], [(0, 1), (1, 1)]]), [["1", "2"], ["2", "3"]]
    seen = set()

    def first(h, k):
        seen.add(h.nodes[0])
        return h.nodes[:k]

    algorithms = ["hdd", first, best_of, functools.partial(best_of, tries=2)]
    result = hs.benchmark([tuples, "davis", strings], k=1, algorithms=algorithms, runs=100, out=work)
    frame = result.to_pandas().set_index(["algorithm", "data"])
    assert frame.seeds["first"].to_dict() == {
        "hypergraph": [(0, 0)],
        "davis": ["Brenda Rogers"],
        "hypergraph (2)": ["1"],
    }
    assert seen == {(0, 0), "Brenda Rogers", "1"}
    assert frame.replicates["best_of (tries=2)"].tolist() == [10] * 3
    assert frame.replicates["first"].tolist() == [1] * 3
    assert not any("same runs that score" in note for note in result.notes)
    assert "best_of" in Path(work, "report.html").read_text()
    with_baselines = hs.benchmark("davis", k=1, with_=first, runs=50, replicates=2)
    assert {"first", "hdd", "greedy"} < set(with_baselines.mean_rank)


def test_a_function_estimates_under_the_process_that_it_is_asked_for(davis):
    process = {"process": "sir", "beta": 0.2, "gamma": 0.4, "steps": 3}

    def mine(h, k):
        assert h.process["name"] == "sir"
        assert h.process["gamma"] == 0.4
        assert hs.spread(h, [NORA]).mean == hs.spread(davis, [NORA], **process).mean
        assert hs.spread(h, [NORA], steps=9).mean == hs.spread(davis, [NORA], **process | {"steps": 9}).mean
        assert hs.spread(h, [NORA], process="contact").mean == hs.spread(davis, [NORA]).mean
        return hs.seeds(h, k)

    assert hs.seeds(davis, 3, algorithm=mine, **process).seeds == hs.seeds(davis, 3, **process).seeds
    assert davis.process == {}


def test_a_comparison_warns_if_a_function_has_seen_its_runs(davis):
    def careful(h, k):
        return best_of(h, k, rng=12345)

    notes = hs.compare(davis, 2, algorithms=[best_of, careful]).notes
    assert [note.partition(":")[0] for note in notes if "same runs that score" in note] == ["best_of"]


@pytest.mark.parametrize(
    ("returned", "message"),
    [
        (lambda h, k: 1 / 0, "raised ZeroDivisionError"),
        (lambda h, k: None, "returned None"),
        (lambda h, k: [0, 1], 'unknown node "0"'),
        (lambda h, k: [NORA], "is 1, but k is 2"),
        (lambda h, k: [NORA, NORA], "twice"),
    ],
)
def test_a_failing_function_costs_only_its_own_result(davis, returned, message):
    for result in (
        hs.compare(davis, 2, algorithms={"bad": returned, "hdd": "hdd"}),
        hs.protect(davis, 2, algorithms={"bad": returned}, runs=50, effort=0.1),
        hs.benchmark(davis, 2, algorithms={"bad": returned, "hdd": "hdd"}, runs=50),
    ):
        assert len(result.to_pandas()) == 1
        assert re.search(f"bad has no result.*{message}", str(result))
        assert any(message in note for note in result.notes)
    with pytest.raises(hs.Error, match=message) as caught:
        hs.seeds(davis, 2, algorithm=returned)
    assert isinstance(caught.value.__cause__, ZeroDivisionError) == ("Zero" in message)


def test_hyperedges_are_chosen_by_their_own_labels():
    h = hs.load({("club", 1): [1, 2, 3], 1: [3, 4], "x": [4, 5]})
    costs = {("club", 1): 5, 1: 1, "x": 1}

    def last(dual, k):
        assert dual.hyperedge_labels == h.nodes
        return dual.nodes[::-1][:k]

    best = hs.seeds(h, 1, hyperedges=True)
    assert (best.chosen, best.seeds, best.to_pandas().members[0]) == ([("club", 1)], [1, 2, 3], [1, 2, 3])
    assert hs.seeds(h, hyperedges=True, costs=costs, budget=1, given=[("club", 1)]).chosen == ["x"]
    assert hs.seeds(h, 1, hyperedges=True, algorithm=last, exclude=["x"]).chosen == [1]
    closed = hs.protect(h, 1, hyperedges=True, seeds=[1], beta=0.5, candidates=[1, "x"], algorithms=[last])
    assert (closed.seeds, [rule.chosen for rule in closed.algorithms]) == ([1], [[1], ["x"]])
    assert "<img" in closed._repr_html_()


def test_a_function_can_be_a_rule_for_vaccination_and_for_sentinels():
    h = hs.load([[1, 2], [2, 3], [3, 4]])
    for command in (hs.protect, hs.sentinels):
        result = command(h, 1, seeds=[1], beta=0.3, algorithms={"first": lambda h, k: h.nodes[:k]})
        assert result.to_pandas().set_index("name").chosen.to_dict() == {"greedy": [2], "first": [2]}
        assert any("not told what may be chosen" in note for note in result.notes)


def test_a_function_must_declare_the_features_that_it_honours():
    h = hs.load([([1], [2, 3]), ([3], [4])], directed=True)

    def first_tail(h, k):
        return h.tails[0][:k]

    with pytest.raises(hs.Error, match=re.escape('@hyperseed.honours("direction")')):
        hs.seeds(h, 1, algorithm=first_tail)
    assert hs.seeds(h, 1, algorithm=hs.honours("direction")(first_tail)).seeds == [1]
