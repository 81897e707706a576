"""hyperseed repl, on a real pseudo-terminal."""

import subprocess
from pathlib import Path

import pexpect
import pytest

UP, LEFT, CTRL_A, CTRL_C, CTRL_D = "\x1b[A", "\x1b[D", "\x01", "\x03", "\x04"


class Terminal:
    def __init__(self, binary, env, work):
        options = {"env": env | {"TERM": "xterm"}, "cwd": work, "encoding": "utf-8", "timeout": 30}
        self.child = pexpect.spawn(str(binary), ["repl"], dimensions=(24, 100), **options)
        self.count = 1
        self.child.expect_exact("In[1]: ")

    def run(self, keys):
        """Type a cell and Enter, and return what it prints."""
        self.child.send(keys + "\r")
        return self.finished()

    def finished(self):
        self.count += 1
        self.child.expect_exact(f"In[{self.count}]: ")
        lines = self.child.before.split("\r\n")
        return "\n".join(line for line in lines if "\x1b" not in line and "...: " not in line).strip()

    def leave(self):
        self.child.send(CTRL_D)
        self.child.expect(pexpect.EOF)
        assert self.child.wait() == 0


@pytest.fixture
def terminal(binary, bare, work):
    opened = Terminal(binary, bare | {"TMPDIR": str(work)}, work)
    yield opened
    opened.child.close(force=True)


def test_editing_completion_and_history(terminal, binary, bare, work):
    terminal.run("total := 40")
    assert terminal.run(f"+ 2{CTRL_A}tot\t").endswith("42")
    assert terminal.run(f'"β" + strings.ToUpp\t("a"){LEFT}{LEFT}b').endswith("βAB")
    terminal.leave()

    later = Terminal(binary, bare, work)
    assert later.run(UP).endswith("βAB")
    later.leave()


def test_a_pasted_function_takes_several_lines(terminal):
    terminal.run("func sign(n int) string {\r\tif n < 0 {\r\t\treturn `mi\r\tnus`\r\t}\r\r\treturn `plus`\r}")
    assert terminal.run('fmt.Printf("%q", sign(-1))').endswith('"mi\\n\\tnus"')


def test_errors_and_ctrl_c_keep_the_variables(terminal):
    terminal.run("kept := 6 * 7")
    assert "undefined: missing" in terminal.run("missing + 1")

    terminal.child.send("for {\r")
    terminal.child.expect_exact("...: ")
    terminal.child.send(CTRL_C)
    terminal.child.expect_exact("In[3]: ")

    terminal.child.send('fmt.Println("loop" + "ing"); for {}\r')
    terminal.child.expect_exact("looping")
    terminal.child.send(CTRL_C)
    assert "interrupt" in terminal.finished().lower()
    assert terminal.run("kept").endswith("42")


def test_a_cell_can_read_the_terminal(terminal):
    terminal.child.send('fmt.Println("ask" + "ing"); var n int; fmt.Scanln(&n); n * 2\r')
    terminal.child.expect_exact("asking")
    assert terminal.run("21").endswith("42")


def test_a_long_task_gets_a_bar_and_a_figure_gets_a_file(terminal):
    terminal.child.send('t := progress.Start(ctx, "slow", 4); t.Add(1); time.Sleep(time.Second); t.Done()\r')
    terminal.child.expect(r"slow █+░+ 25%, \d+ s left")
    terminal.finished()
    path = terminal.run("plot.New()").split()[-1]
    assert Path(path).read_bytes().startswith(b"\x89PNG")


def test_a_command_gets_a_bar_too(binary, bare):
    arguments = ["spread", "davis", "--seeds", "Flora Price", "--runs", "1000000000"]
    with pexpect.spawn(str(binary), arguments, env=bare | {"TERM": "xterm"}, encoding="utf-8") as child:
        child.expect(r"░ \d+%, [\w ]+ left")
        child.send(CTRL_C)
        child.expect(pexpect.EOF)
        assert child.wait() == 130


def test_piped_input(binary, bare):
    cells = "x := []int{\n1,\n}\nmissing\nlen(x)"
    done = subprocess.run(
        [binary, "repl"], input=cells, env=bare, text=True, capture_output=True, check=False
    )
    assert (done.stdout, done.returncode) == ("1\n", 1)
    assert "1 of 3 cells failed" in done.stderr
