"""hyperseed run FILE.go."""

import re
import signal
import subprocess

import pytest


@pytest.fixture
def start(binary, bare, work):
    """Start a script by its shebang line."""
    started = []

    def start(code, *arguments):
        script = work / "script.go"
        script.write_text(f"#!/usr/bin/env -S hyperseed run\n{code}")
        script.chmod(0o755)
        pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
        env = bare | {"PATH": str(binary.parent)}
        started.append(subprocess.Popen([script, *arguments], cwd=work, env=env, text=True, **pipes))
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


def test_bare_statements_get_arguments_and_input(start):
    code = """
k := flag.Int("k", 1, "")
output := flag.String("o", "", "")
flag.Parse()
text := must(io.ReadAll(os.Stdin))
fmt.Printf("%s %d %s %q %q\\n", filepath.Base(os.Args[0]), *k, *output, flag.Args(), text)
"""
    process = start(code, "-k", "3", "-o", "x.csv", "two words", "--help")
    assert process.communicate("β\n", 30) == ('script.go 3 x.csv ["two words" "--help"] "β\\n"\n', "")
    assert process.returncode == 0


def test_a_whole_program_runs_once(start):
    code = """package main

import "fmt"

func init() { fmt.Println("init") }

func main() {
	defer fmt.Println("deferred")
	fmt.Println(twice(21))
}

func twice(n int) int { return 2 * n }
"""
    assert start(code).communicate(timeout=30) == ("init\n42\ndeferred\n", "")


@pytest.mark.parametrize(
    ("code", "status", "message"),
    [
        ("os.Exit(0)\nfmt.Println(1)", 0, "^$"),
        ("os.Exit(3)", 3, "^$"),
        ('log.Fatal("gave up")', 1, "gave up"),
        ("\nfmt.Println(missing)", 1, r"script\.go(:|, line )3"),
        ("var none []int\nfmt.Println(none[1])", 1, "out of range"),
        ('must(os.Open("absent"))', 1, "absent"),
        ('go func() { panic("behind") }()\ntime.Sleep(20 * time.Second)', 1, "behind"),
        ("package main\nfunc Main() { fmt.Println(1) }", 1, "no func main"),
        ("flag.Parse()", 2, "not defined: -x"),
    ],
)
def test_exit_codes(start, code, status, message):
    process = start(code, "-x")
    output, errors = process.communicate(timeout=30)
    assert (process.returncode, output) == (status, "")
    assert re.search(message, errors)


@pytest.mark.parametrize("wait", ["for {}", "bufio.NewReader(os.Stdin).ReadString('x')"])
def test_ctrl_c_ends_a_script(start, wait):
    process = start(f'// not signal.Notify\nfmt.Println("ready")\n{wait}')
    assert process.stdout.readline() == "ready\n"
    process.send_signal(signal.SIGINT)
    assert process.wait(30) == 130


@pytest.mark.parametrize("sent", [signal.SIGINT, signal.SIGTERM])
def test_a_script_can_handle_signals(start, sent):
    code = """
stop := make(chan os.Signal, 1)
signal.Notify(stop, os.Interrupt, syscall.SIGTERM)
fmt.Println("ready")
<-stop
time.Sleep(50 * time.Millisecond)
fmt.Println("tidied up")
"""
    process = start(code)
    assert process.stdout.readline() == "ready\n"
    process.send_signal(sent)
    assert (process.stdout.read(), process.wait(30)) == ("tidied up\n", 0)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(hyperseed, work, encoding):
    (work / "a.go").write_bytes("#!hyperseed\r\nfmt.Println(`β\r\n`)\r\n".encode(encoding))
    assert hyperseed("run", "a.go").stdout == "β\n\n"
