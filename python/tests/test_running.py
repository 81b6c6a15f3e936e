"""Long calls: Ctrl-C, the GIL, progress, and the end of their threads."""

import json
import os
import signal
import sys
import threading
import time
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
