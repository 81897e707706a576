"""The messaging protocol, as the real jupyter_client sees it."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from datetime import timedelta
from pathlib import Path

import pytest
import zmq
from jupyter_client.blocking.client import BlockingKernelClient
from jupyter_client.connect import write_connection_file
from jupyter_client.manager import KernelManager
from jupyter_client.session import Session

from client import TIMEOUT, connected, eventually, listens, started

SPIN = 'fmt.Println("started")\nfor {}'
ASK = "var name string\nfmt.Scan(&name)\nfmt.Println(len(name), name)"


def process_of(kernel):
    return kernel.manager.provisioner.process


def test_request_with_only_code(kernel):
    done = kernel.run('fmt.Println("x")')
    assert done.kinds == ["status", "execute_input", "stream", "status"]
    assert done.text() == "x\n"
    assert done.reply == {"status": "ok", "execution_count": 1, "user_expressions": {}, "payload": []}
    for message in done.published:
        assert message["metadata"] == {}
        assert all(isinstance(value, str) for key, value in message["header"].items() if key != "date")


@pytest.mark.parametrize(
    ("kind", "content", "status"),
    [
        *[(kind, {}, "ok") for kind in ("kernel_info", "execute", "complete", "inspect", "history")],
        *[(kind, {}, "ok") for kind in ("comm_info", "interrupt")],
        ("is_complete", {}, "complete"),
        ("complete", {"code": "x", "cursor_pos": 99}, "ok"),
        ("execute", {"code": 7}, "error"),
        ("history", {"hist_access_type": "sideways"}, "error"),
        ("unheard_of", {}, "error"),
    ],
)
def test_every_request_gets_busy_a_reply_and_idle(kernel, kind, content, status):
    done = kernel.ask(f"{kind}_request", **content)
    assert done.reply["status"] == status
    assert [c["execution_state"] for c in done.contents("status")] == ["busy", "idle"]


def test_kernel_info_and_heartbeat_during_a_busy_cell(kernel):
    kernel.start(SPIN)
    for channel in ("shell", "control"):
        info = kernel.ask("kernel_info_request", channel).reply
        assert (info["protocol_version"], info["supported_features"]) == ("5.5", ["debugger"])
        language = info["language_info"]
        assert (language["name"], language["file_extension"], language["mimetype"]) == (
            "go",
            ".go",
            "text/x-go",
        )
    with kernel.manager.connect_hb() as heart:
        heart.send(b"ping")
        assert heart.poll(TIMEOUT * 1000)
        assert heart.recv() == b"ping"


def test_silent_and_unstored_cells_are_not_counted(kernel):
    assert kernel.run('x := 1; fmt.Println("hush"); x', silent=True).kinds == ["status", "status"]
    assert kernel.run("x + 1", store_history=False).reply["execution_count"] == 0
    assert kernel.run("x + 2").reply["execution_count"] == 1
    history = kernel.ask("history_request", hist_access_type="tail", n=9, output=True).reply["history"]
    assert history == [[1, 1, ["x + 2", "3"]]]


def test_user_expressions(kernel):
    values = kernel.run("x := 20", user_expressions={"good": "x + 1", "bad": "y"}).reply["user_expressions"]
    assert values["good"] == {"status": "ok", "data": {"text/plain": "21"}, "metadata": {}}
    assert values["bad"]["status"] == "error"


@pytest.mark.parametrize(("stop", "status", "value"), [(True, "aborted", "1"), (False, "ok", "2")])
def test_stop_on_error(kernel, stop, status, value):
    kernel.run("x := 1")
    failing = kernel.raw.execute("time.Sleep(300 * time.Millisecond); panic(0)", stop_on_error=stop)
    waiting = kernel.raw.execute("x++")
    assert kernel.finish(failing).reply["status"] == "error"
    assert kernel.finish(waiting).reply["status"] == status
    assert kernel.run("x").result == value


def make(kernel, code, change_date=lambda date: date):
    """Make a request as jupyter_client does, to be sent later."""
    message = kernel.raw.session.msg("execute_request", {"code": code})
    message["header"]["date"] = change_date(message["header"]["date"])
    return message


def deliver(kernel, message):
    kernel.raw.shell_channel.send(message)
    return kernel.finish(message["header"]["msg_id"]).reply["status"]


@pytest.mark.parametrize("hours", [-5, 0, 5])
def test_cells_made_before_an_error_are_aborted_however_late(kernel, hours):
    def cell(code):
        return make(kernel, code, lambda date: date + timedelta(hours=hours))

    assert deliver(kernel, cell("x := 1")) == "ok"
    failing = cell("panic(0)")
    time.sleep(0.2)
    rest = [cell("x += 10"), cell("x += 10")]
    time.sleep(0.3)  # so the failing cell is late too
    assert deliver(kernel, failing) == "error"
    for late in rest:
        time.sleep(0.2)
        assert deliver(kernel, late) == "aborted"
    for _ in range(3):
        assert [deliver(kernel, cell(code)) for code in ("panic(0)", "x++")] == ["error", "ok"]
    assert kernel.run("x").result == "4"


@pytest.mark.parametrize(
    "change_date",
    [
        pytest.param(lambda _: None, id="missing"),
        pytest.param(lambda _: 7, id="a number"),
        pytest.param(lambda _: "2020-01-01T00:00:00Z", id="constant"),
        pytest.param(lambda date: date.replace(microsecond=0), id="whole seconds"),
        pytest.param(lambda date: date - timedelta(hours=1), id="set back"),
    ],
)
def test_a_cell_made_after_an_error_runs_whatever_its_date(kernel, change_date):
    for dates_of_failure in (lambda date: date, change_date):
        assert deliver(kernel, make(kernel, "panic(0)", dates_of_failure)) == "error"
        assert deliver(kernel, make(kernel, "1", change_date)) == "ok"


def test_text_and_displays_keep_their_order(kernel):
    done = kernel.run('fmt.Print("a"); display(1); fmt.Print("b"); 2')
    assert done.kinds[2:-1] == ["stream", "display_data", "stream", "execute_result"]


def test_many_lines_arrive_whole_in_few_messages(kernel):
    done = kernel.run('for i := range 100000 { fmt.Println("β", i) }')
    assert done.text() == "".join(f"β {i}\n" for i in range(100_000))
    assert len(done.published) < 1000


def test_a_cell_that_prints_for_ever_is_thinned_out_and_can_be_interrupted(kernel):
    request = kernel.start('line := "again"\nfor { fmt.Println(line) }')
    status = Path(f"/proc/{process_of(kernel).pid}/status")
    received, omitted = 0, 0
    for message in kernel.messages(request):
        received += len(message["content"]["text"])
        if message["content"]["name"] == "stderr" and "is interpreted here" not in message["content"]["text"]:
            omitted += 1
            assert "bytes of stdout omitted" in message["content"]["text"]
        if omitted == 2:
            break
    assert received < 2 << 20
    if status.exists():
        assert int(status.read_text().split("VmHWM:")[1].split()[0]) < 300_000  # kB
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["status"] == "error"
    assert kernel.run("len(line)").result == "5"


@pytest.mark.parametrize("way", ["message", "signal"])
def test_interrupt(kernel, way):
    def interrupt():
        if way == "signal":
            process_of(kernel).send_signal(signal.SIGINT)
        else:
            kernel.manager.interrupt_kernel()

    kernel.run("x := 5")
    request = kernel.start(SPIN)
    interrupt()
    assert kernel.finish(request).reply["status"] == "error"
    interrupt()
    time.sleep(0.3)  # so that it arrives while the kernel is idle
    assert kernel.run("x").result == "5"


def test_input_goes_to_the_client_that_asked_and_output_to_all(kernel):
    raw = BlockingKernelClient()
    raw.load_connection_info(kernel.manager.get_connection_info())
    with connected(kernel.manager, raw) as second:
        request = second.raw.execute(ASK)
        assert next(second.messages(request, "stdin"))["content"]["password"] is False
        second.raw.input("Zoë")
        assert second.finish(request).text() == "4 Zoë\n"
    assert any(m["content"].get("text") == "4 Zoë\n" for m in kernel.until_idle(request))
    assert not kernel.raw.stdin_channel.msg_ready()
    assert not kernel.raw.shell_channel.msg_ready()


def test_input_never_hangs_the_kernel(kernel):
    assert "input_request" not in kernel.run(ASK, allow_stdin=False).kinds
    request = kernel.raw.execute(ASK)
    next(kernel.messages(request, "stdin"))
    kernel.manager.interrupt_kernel()
    assert kernel.finish(request).reply["status"] == "error"

    request = kernel.raw.execute(ASK)
    next(kernel.messages(request, "stdin"))
    kernel.raw.input("again")
    assert kernel.finish(request).text() == "5 again\n"


def test_cursors_count_code_points(kernel):
    before = '_ = "🙂é"; strings.'
    code = before + "Repe + 1"
    reply = kernel.ask("complete_request", code=code, cursor_pos=len(before) + 4).reply
    assert (reply["matches"], reply["cursor_start"]) == (["Repeat"], len(before))
    assert reply["cursor_end"] == len(before) + 4
    assert reply["metadata"]["_jupyter_types_experimental"][0]["type"] == "function"
    reply = kernel.ask("inspect_request", code=before + "Repeat", cursor_pos=len(before) + 2).reply
    assert "Repeat returns a new string" in reply["data"]["text/plain"]


def test_load_replaces_the_cell(kernel):
    (payload,) = kernel.run("%load hdd").reply["payload"]
    assert (payload["source"], payload["replace"]) == ("set_next_input", True)
    assert kernel.run(payload["text"]).reply["status"] == "ok"


def test_long_work_shows_a_bar_that_is_updated_in_place(kernel):
    done = kernel.run("""task := progress.Start(ctx, "waiting", 10)
        for range 10 { time.Sleep(120 * time.Millisecond); task.Add(1) }
        task.Done()""")
    (bar,) = done.contents("display_data")
    assert "waiting" in bar["data"]["text/plain"]
    assert " s left" in done.contents("update_display_data")[0]["data"]["text/html"]
    updates = done.contents("update_display_data")
    assert {update["transient"]["display_id"] for update in updates} == {bar["transient"]["display_id"]}
    assert updates[-1]["data"] == {"text/plain": ""}


def test_a_widgets_callback_can_be_interrupted_and_works_again(kernel):
    opened = kernel.run("""k := widget.NewIntSlider("K", 1, 9, 1)
        widget.Interact(func() any { fmt.Println(k.Value()); for k.Value() == 2 {}; return nil }, k)""")
    states = {c["data"]["state"]["_model_name"]: c["comm_id"] for c in opened.contents("comm_open")}
    assert kernel.ask("comm_info_request", target_name="other").reply["comms"] == {}
    assert states["IntSliderModel"] in kernel.ask("comm_info_request").reply["comms"]

    def move(value):
        return kernel.move(states["IntSliderModel"], value)

    request = move(2)
    next(m for m in kernel.messages(request) if m["msg_type"] == "update_display_data")
    *_, last = [move(value) for value in range(3, 10)]
    kernel.ask("kernel_info_request")  # by then, they are all waiting
    kernel.manager.interrupt_kernel()
    assert "error" in [m["msg_type"] for m in kernel.until_idle(request)]
    printed = []
    while not printed:
        message = kernel.raw.get_iopub_msg(timeout=TIMEOUT)
        if message["msg_type"] == "update_display_data":
            printed = [message["parent_header"]["msg_id"], message["content"]["data"]["text/plain"]]
    assert printed == [last, "K = 9"], "the stale values are skipped"


def test_a_comm_for_an_unknown_target_is_closed(kernel):
    published = kernel.until_idle(
        kernel.send("comm_open", {"comm_id": "c", "target_name": "none", "data": {}})
    )
    assert [m["content"]["comm_id"] for m in published if m["msg_type"] == "comm_close"] == ["c"]


def test_unsigned_and_repeated_messages_are_ignored(kernel):
    kernel.run("x := 0")
    shell = kernel.raw.shell_channel.socket
    for wrong in (Session(key=b"wrong"), Session(key=b"")):
        wrong.send(shell, "execute_request", {"code": "x += 100"})
    shell.send_multipart([b"not", b"a message"])
    frames = kernel.raw.session.serialize(kernel.raw.session.msg("execute_request", {"code": "x++"}))
    shell.send_multipart(frames)
    shell.send_multipart(frames)
    assert kernel.run("x").result == "1"


def test_silent_connections_block_nobody(kernel):
    idle = [socket.create_connection(("127.0.0.1", port)) for port in kernel.manager.ports]
    with connected(kernel.manager) as second:
        assert second.run("1 + 1").result == "2"
    for connection in idle:
        connection.close()


def test_zmtp_heartbeats_keep_a_connection_up(kernel):
    with zmq.Context.instance().socket(zmq.DEALER) as shell:
        shell.heartbeat_ivl, shell.heartbeat_timeout, shell.linger = 20, 1000, 0
        with shell.get_monitor_socket(zmq.EVENT_DISCONNECTED) as disconnections:
            shell.connect(f"tcp://127.0.0.1:{kernel.manager.shell_port}")
            assert not disconnections.poll(1500)


def test_ipc_survives_the_files_of_a_killed_kernel(work, monkeypatch):
    monkeypatch.chdir(work)  # a socket's path must be short
    with started(KernelManager(kernel_name="hyperseed", transport="ipc", ip="k")) as kernel:
        assert kernel.run("1 + 1").result == "2"
        process_of(kernel).kill()
        kernel.manager.restart_kernel(now=True)
        with connected(kernel.manager) as again:
            assert again.run("2 + 2").reply["execution_count"] == 1


@pytest.mark.parametrize("channel", ["control", "shell"])
@pytest.mark.parametrize("busy", [False, True])
def test_shutdown_is_answered_before_the_exit(kernel, channel, busy):
    if busy:
        kernel.start(SPIN)
    assert kernel.ask("shutdown_request", channel, restart=True).reply == {"status": "ok", "restart": True}
    assert process_of(kernel).wait(TIMEOUT) == 0


def test_the_kernel_exits_when_its_front_end_is_gone(binary, work):
    file, ports = write_connection_file(str(work / "kernel.json"), ip="127.0.0.1")
    with subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE) as front_end:
        environment = os.environ | {"JPY_PARENT_PID": str(front_end.pid)}
        process = subprocess.Popen([binary, "kernel", "-f", file], env=environment)
        try:
            eventually(lambda: listens(ports["shell_port"]), "the kernel")
            front_end.communicate(b"\n")
            assert process.wait(TIMEOUT) == 0
        finally:
            process.kill()


@pytest.mark.parametrize(
    ("change", "cause"),
    [({"transport": "udp"}, "udp"), ({"shell_port": 0}, "shell_port"), ({"signature_scheme": "x"}, "scheme")],
)
def test_a_bad_connection_file_names_its_fault(hyperseed, work, change, cause):
    _, settings = write_connection_file(str(work / "k.json"), ip="127.0.0.1", key=b"key")
    (work / "k.json").write_text(json.dumps(settings | change))
    assert cause in hyperseed("kernel", "-f", "k.json", status=1).stderr
