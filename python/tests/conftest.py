"""The tests run against the installed package: `pip install .`, and then `pytest`."""

import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest


@pytest.fixture
def root():
    return Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def desk(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def program():
    return str(Path(sysconfig.get_path("scripts"), "subsq-sat"))


@pytest.fixture
def command(program):
    """Runs the command that came with the package, and returns its output."""

    def run(arguments, status=0):
        words = [program, *arguments.split()]
        done = subprocess.run(words, capture_output=True, encoding="utf-8", check=False)
        assert done.returncode == status, done.stderr
        return done.stdout

    return run


@pytest.fixture
def python():
    """Starts a script in an interpreter of its own."""
    started = []

    def start(script):
        words = [sys.executable, "-u", "-c", script]
        started.append(subprocess.Popen(words, stdout=subprocess.PIPE, text=True))
        return started[-1]

    yield start
    for process in started:
        with process:
            process.kill()
