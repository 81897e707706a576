"""Sweeps and benchmarks of a user's own Go file."""

import hashlib
import json
import os
import shutil
import subprocess

from toolchain import go_env

MINE = """var mine = seed.ByScore("Mine", func(h *hypergraph.Hypergraph, v int) float64 {
	return float64(h.Degree(v))
})
"""
OLDEST = """var oldest = seed.ByFunc("oldest", func(h *hypergraph.Hypergraph, k int) []int {
	return seed.Top(must(must(h.NodeAttribute("age")).Floats()), k)
})
"""
PLAN = {"data": "davis", "k": 2, "with": ["mine.go"], "algorithms": ["degree", "mine"]}

DECLARES = """
var favourite = string(must(os.ReadFile(must(sweep.DeclareFile(ctx, "favourite.txt")))))
var declared = seed.ByFunc("Declared", func(h *hypergraph.Hypergraph, k int) []int { return must(h.Nodes(favourite)) })
"""


def test_a_benchmark_follows_an_edit(hyperseed, work):
    def benchmark():
        arguments = "benchmark davis -k 2 -a degree,mine --with mine.go --out tables --json"
        return json.loads(hyperseed(*arguments.split()).stdout)

    (work / "mine.go").write_text(MINE)
    degree, mine = benchmark()["rows"]
    assert (mine["seeds"], mine["spread"]) == (degree["seeds"], degree["spread"])
    (work / "mine.go").write_text(MINE.replace("return ", "return -"))
    edited = benchmark()
    assert edited["rows"][0]["seconds"] == degree["seconds"]
    assert edited["rows"][1]["seeds"] != mine["seeds"]
    assert "mine.go has changed" in edited["notes"][0]
    assert "has changed" not in (work / "tables/spread.tex").read_text()


def test_a_benchmark_follows_a_node_attribute(hyperseed, work):
    def benchmark():
        arguments = "benchmark ages.csv -k 1 -a degree,oldest --with oldest.go --out tables --json"
        return json.loads(hyperseed(*arguments.split()).stdout)

    ages = "person,club,age\nAnn,c,1\nBob,c,2\nBob,d,2\nCy,d,3\n"
    (work / "oldest.go").write_text(OLDEST)
    (work / "ages.csv").write_text(ages)
    assert benchmark()["rows"][1]["seeds"] == ["Cy"]
    (work / "ages.csv").write_text(ages.replace("Ann,c,1", "Ann,c,9"))
    edited = benchmark()
    assert edited["rows"][1]["seeds"] == ["Ann"]
    assert any(note.startswith("Reused 1 of 2 points") for note in edited["notes"])
    assert "Reused" not in (work / "tables/spread.tex").read_text()


def fake_slurm(tmp_path):
    """Returns a folder of commands that accept a job and never run it."""
    fakes = tmp_path / "fakes"
    fakes.mkdir()
    for name, body in {"scontrol": "echo MaxArraySize = 1", "sbatch": "echo 7", "squeue": ""}.items():
        (fakes / name).write_text(f"#!/bin/sh\n{body}\n")
        (fakes / name).chmod(0o755)
    return fakes


def test_slurms_nodes_run_compiled_code_without_go(hyperseed, bare, work, tmp_path):
    fakes, cache = fake_slurm(tmp_path), tmp_path / "cache"
    (work / "mine.go").write_text(MINE)
    (work / "plan.json").write_text(json.dumps(PLAN))
    login = os.environ | {
        "PATH": f"{fakes}:{os.environ['PATH']}",
        "XDG_CACHE_HOME": str(cache),
        "GOCACHE": go_env("GOCACHE"),
    }
    hyperseed("sweep", "plan.json", "--out", "out", "--slurm", "--no-wait", **login)
    assert list(work.glob("out/sources/*/*.so"))

    shutil.rmtree(cache)
    (work / "mine.go").rename(work / "moved.go")
    (script,) = work.glob("out/slurm/1/*.sh")
    subprocess.run(["sh", script], env=bare, check=True)
    assert (work / "out/slurm/1/task-0.log").read_text() == "", "no note that it was interpreted"
    degree, mine = (json.loads(path.read_text()) for path in sorted(work.glob("out/points/*")))
    assert mine["curve"] == degree["curve"]
    assert mine["algorithm_sha256"] == hashlib.sha256(MINE.encode()).hexdigest()


def test_slurms_nodes_read_the_files_that_the_code_declares(hyperseed, bare, work, tmp_path):
    login = os.environ | {"PATH": f"{fake_slurm(tmp_path)}:{os.environ['PATH']}"}
    (work / "my code").mkdir()
    (work / "my code/declares.go").write_text(DECLARES)
    favourite = work / "my code/favourite.txt"
    favourite.write_text("Nora Fayette")
    command = ["benchmark", "davis", "-k1", "--runs=20", "--with=my code/declares.go", "-aown", "--out=out"]
    hyperseed(*command, "--slurm", "--no-wait", **login)
    (script,) = work.glob("out/sweep/slurm/1/*.sh")

    favourite.write_text("Flora Price")
    assert subprocess.run(["sh", script], env=bare, cwd=tmp_path, check=False).returncode != 0
    assert not list(work.glob("out/sweep/points/*.json")), (
        "no point from a file that has changed since the submission"
    )
    assert "declares has changed since the job was submitted" in (script.parent / "task-0.log").read_text()

    favourite.write_text("Nora Fayette")
    subprocess.run(["sh", script], env=bare, cwd=tmp_path, check=True)
    found = json.loads(hyperseed(*command, "--json").stdout)
    assert found["rows"][0]["seeds"] == ["Nora Fayette"]
    assert any("Reused 1 of 1" in note for note in found["notes"])
    hyperseed("verify", "out")
