"""Long calls: Ctrl-C, the GIL, progress, and the end of their threads."""

import json
import os
import signal
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
import subsq_sat

on_linux = pytest.mark.skipif(sys.platform != "linux", reason="looks at processes through /proc")

ENDLESS = [
    "solve(6, 4, engine='sat')",
    "spectrum(7, engine='sat')",
    "count(5)",
    "estimate(10, precision=1e-6)",
    "sum(1 for _ in squares(5))",
    "Formula(6, 4).solve()",
    "Formula(5).count()",
    "read('pipe')",
]


def threads():
    return len(os.listdir("/proc/self/task"))


def eventually(condition):
    """Waits far longer than it should take: benches/binding.py measures how long that is."""
    deadline = time.monotonic() + 30
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.01)
    return condition()


@on_linux
@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_ends_a_call_and_the_interpreter_goes_on(python, call):
    os.mkfifo("pipe")
    process = python(f"""
import os, signal, threading
from subsq_sat import *
signal.signal(signal.SIGINT, signal.default_int_handler)
try:
    threading.Timer(0.3, os.kill, [os.getpid(), signal.SIGINT]).start()
    {call}
except KeyboardInterrupt:
    print(count(3).all)
""")
    assert process.communicate(timeout=30)[0] == "16\n"


def test_other_threads_run_during_a_call():
    class Seen(Exception):
        pass

    ticks, busy, seen = 0, True, []

    def tick():
        nonlocal ticks
        while busy:
            ticks += 1
            time.sleep(0.001)

    def look(_):
        seen.append(ticks)
        if len(set(seen)) > 3:
            raise Seen

    # Now only a call that releases the GIL lets the other thread in.
    interval, thread = sys.getswitchinterval(), threading.Thread(target=tick)
    sys.setswitchinterval(1000)
    thread.start()
    try:
        with pytest.raises(Seen):
            subsq_sat.solve(6, 4, engine="sat", progress=look, timeout=30)
    finally:
        busy = False
        sys.setswitchinterval(interval)
        thread.join()


def test_progress():
    def reports(call, *arguments, **keywords):
        seen = []
        result = call(*arguments, progress=seen.append, **keywords)
        if isinstance(result, subsq_sat.Squares):
            list(result)
        assert [it.done for it in seen] == sorted(it.done for it in seen)
        return result, seen[-1]

    _, last = reports(subsq_sat.count, 4)
    assert last.done == last.total > 0 and last.elapsed > 0
    assert reports(subsq_sat.spectrum, 3)[1].done == 9
    assert reports(subsq_sat.squares, 4, 10)[1].done == 64
    found, last = reports(subsq_sat.estimate, 6, 18, precision=0.2)
    assert (last.done, last.relative_error) == (found.runs, found.total.relative_error)


def test_an_exception_in_the_callback_saves_the_checkpoint():
    def give_up(progress):
        if progress.done > 0:
            raise KeyError

    with pytest.raises(KeyError):
        subsq_sat.count(5, 7, checkpoint="state", threads=1, progress=give_up)
    assert eventually(lambda: not Path("state.lock").exists())
    assert json.loads(Path("state").read_text())["kind"] == "subsq-sat checkpoint"
    seen = []
    subsq_sat.count(5, 7, checkpoint="state", timeout=0, progress=seen.append)
    assert seen[-1].done > 0


@on_linux
@pytest.mark.parametrize("end", [lambda held: held.clear(), lambda held: held[0].close()])
def test_the_end_of_an_iterator_ends_its_search(end):
    before = threads()
    held = [subsq_sat.squares(5), subsq_sat.squares(6, 4, method="blocking", limit=0)]
    next(held[0])
    assert threads() > before
    end(held)
    assert eventually(lambda: threads() <= before)


@on_linux
def test_an_outside_solver_ends_with_the_call():
    def give_up(_):
        if Path("pid").exists():
            raise KeyError

    solver = ["sh", "-c", "echo $$ > draft; mv draft pid; exec sleep 100"]
    with pytest.raises(KeyError):
        subsq_sat.solve(4, 8, solver=solver, progress=give_up)
    assert eventually(lambda: not Path("/proc", Path("pid").read_text().strip()).exists())


def test_the_interpreter_ends_while_searches_run(python):
    process = python("""
import threading, subsq_sat
threading.Thread(target=subsq_sat.count, args=[5], daemon=True).start()
listing = subsq_sat.squares(5)
print(next(listing).order)
""")
    assert (process.communicate(timeout=30)[0], process.returncode) == ("5\n", 0)


@on_linux
def test_an_iterator_does_not_follow_a_fork(python):
    process = python("""
import os, subsq_sat
listing = subsq_sat.squares(4)
if os.fork() == 0:
    try:
        list(listing)
    except subsq_sat.Incomplete:
        print(subsq_sat.count(3).all)
else:
    os.wait()
    print(len(list(listing)))
""")
    assert process.communicate(timeout=30)[0] == "16\n195904\n"


@on_linux
def test_the_command_stops_at_ctrl_c_with_what_it_has(python, program):
    process = python(f"import os; os.execv({program!r}, ['subsq-sat', 'list', '-n', '5'])")
    process.stdout.readline()
    process.send_signal(signal.SIGINT)
    assert "stopped early" in process.communicate(timeout=30)[0] and process.returncode == 130


def test_the_interpreter_ends_while_a_daemon_thread_is_in_its_callback(python):
    process = python("""
import threading, time, subsq_sat
inside = threading.Event()
def linger(_):
    inside.set()
    while True:
        time.sleep(0.0001)
for call in [lambda: subsq_sat.count(5, progress=linger),
             lambda: list(subsq_sat.squares(5, progress=linger))]:
    inside.clear()
    threading.Thread(target=call, daemon=True).start()
    inside.wait()
""")
    process.communicate(timeout=30)
    assert process.returncode == 0


@on_linux
@pytest.mark.parametrize(
    "start",
    [
        "threading.Thread(target=solve, daemon=True).start()",
        "pool = multiprocessing.get_context('fork').Pool(1); pool.apply_async(solve)",
    ],
)
def test_an_outside_solver_does_not_outlive_its_process(python, start):
    process = python(f"""
import multiprocessing, os, threading, time, subsq_sat
def solve():
    script = "sleep 0.2; echo $$ > draft; mv draft pid; exec sleep 100"
    subsq_sat.solve(4, 8, solver=["sh", "-c", script])
{start}
while not os.path.exists("pid"):
    time.sleep(0.01)
""")
    process.communicate(timeout=30)
    status = Path("/proc", Path("pid").read_text().strip(), "status")

    def has_ended():
        try:
            return "zombie" in status.read_text()
        except OSError:
            return True

    assert eventually(has_ended)


@on_linux
@pytest.mark.parametrize(
    "host",
    [
        "held = bytearray(b'x') * (2 << 30)",
        """
import resource, threading
resource.setrlimit(resource.RLIMIT_AS, (2_000_000 << 10,) * 2)
for _ in range(64):
    threading.Thread(target=threading.Event().wait, daemon=True).start()
""",
    ],
)
def test_what_the_host_holds_is_not_held_against_a_call(python, host):
    process = python(f"import subsq_sat\n{host}\nprint(subsq_sat.count(4, max_memory=100).all)")
    assert process.communicate(timeout=60)[0] == "195904\n"


@on_linux
def test_a_host_that_dies_of_sigpipe_gets_none(python):
    process = python("""
import signal, subsq_sat
signal.signal(signal.SIGPIPE, signal.SIG_DFL)
print(subsq_sat.count(5, method="blocking", timeout=3).complete)
""")
    assert process.communicate(timeout=30)[0] == "False\n"


def test_threads_share_an_iterator():
    listing = subsq_sat.squares(4, 8)
    with ThreadPoolExecutor(4) as pool:
        shares = list(pool.map(list, [listing] * 4))
    found = [square for share in shares for square in share]
    assert len(found) == len(set(found)) == 8 * 4160


def test_another_thread_can_close_an_iterator():
    waiting = threading.Event()
    listing = subsq_sat.squares(12, 30, pandiagonal=True, progress=lambda _: waiting.set())
    with ThreadPoolExecutor(1) as pool:
        step = pool.submit(next, listing)
        waiting.wait()
        listing.close()
        assert isinstance(step.exception(), subsq_sat.Incomplete)


def test_threads_share_a_formula():
    formula = subsq_sat.Formula(7)
    before = len(formula.clauses)

    def add(_):
        formula.add_clause([formula.fresh()])
        return len(formula.clauses)

    with ThreadPoolExecutor(4) as pool:
        assert max(pool.map(add, range(12))) == len(formula.clauses) == before + 12


def test_the_command_expands_wildcards_on_windows(monkeypatch):
    from subsq_sat import __main__ as command

    for name in ["a[1].txt", "a[2].txt", "a1.txt"]:
        Path(name).touch()
    monkeypatch.setattr(command._native, "main", lambda words: words[1:])
    monkeypatch.setattr(command.signal, "signal", lambda *_: None)
    monkeypatch.setattr(sys, "argv", ["subsq-sat", "verify", "a[?].txt", "none*", "-n"])
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", "win32")
        assert command.main() == ["verify", "a[1].txt", "a[2].txt", "none*", "-n"]
