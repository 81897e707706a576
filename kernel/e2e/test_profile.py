"""hyperseed run --profile, on a machine that has no Go."""

import gzip
import re

import nbformat
import pytest

BUSY = """func busy() (x int) {
	for start := time.Now(); time.Since(start) < 1500*time.Millisecond; {
		for i := range 10000 { x += i }
	}
	return x
}
"""
ROW = r"(?m)^busy +{}, line 1 +\d+% .* interpreted$"


@pytest.mark.parametrize(("ending", "status"), [("", 0), ("os.Exit(3)", 3), ('panic("no")', 1)])
def test_a_script_keeps_its_arguments_output_and_status(hyperseed, work, ending, status):
    (work / "s.go").write_text(f'{BUSY}busy()\nfmt.Println(os.Args[1:])\nmust(os.Chdir(".."))\n{ending}')
    done = hyperseed("run", "--profile-out", "s.pprof", "s.go", "--profile", "-k", status=status)
    assert done.stdout == "[--profile -k]\n"
    assert re.search(ROW.format("s.go"), done.stderr)
    assert re.search(r"(?m)^ +7 +\d+%  busy\(\)$", done.stderr)
    assert b"top level of s.go" in gzip.decompress((work / "s.pprof").read_bytes())


def test_a_notebook_has_one_profile_for_all_cells(hyperseed, work):
    codes = [BUSY, "%%prun\nbusy();", "time.Sleep(time.Second)"]
    nbformat.write(nbformat.v4.new_notebook(cells=[*map(nbformat.v4.new_code_cell, codes)]), work / "n.ipynb")
    done = hyperseed("run", "n.ipynb", "--profile", "-o", "out.ipynb")
    assert re.search(ROW.format(r"In\[1\]"), done.stderr)
    assert "time.Sleep " in done.stderr
    (own,) = [o.data for o in nbformat.read(work / "out.ipynb", 4).cells[1].outputs if "data" in o]
    assert ">busy</td>" in own["text/html"]
    assert "time.Sleep" not in own["text/plain"]


def test_a_bad_file_for_the_profile_is_refused_before_the_run(hyperseed, work):
    code = 'fmt.Println("ran")'
    for name in ("a.go", "b.go"):
        (work / name).write_text(code)
    assert "would overwrite a.go" in hyperseed("run", "--profile-out", "a.go", "b.go", status=2).stderr
    assert (work / "a.go").read_text() == code
    done = hyperseed("run", "--profile-out=.", "a.go", status=1)
    assert "cannot write" in done.stderr
    assert done.stdout == ""
    assert "too few samples" in hyperseed("run", "--profile", "a.go").stderr
