"""The command `subsq-sat`, which is also `python -m subsq_sat`."""

import glob
import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on this process's arguments, and returns its exit status."""
    # The command deals with Ctrl-C itself. Python's handler would only note it for later.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    words = sys.argv[1:]
    if sys.platform == "win32":
        words = [name for word in words for name in _expand(word)]
    return _native.main(["subsq-sat", *words])


def _expand(word: str) -> list[str]:
    """The shells of Windows leave `*` and `?` to the program. A word that matches nothing stays."""
    if word.startswith("-") or not ("*" in word or "?" in word):
        return [word]
    return sorted(glob.glob(word.replace("[", "[[]"))) or [word]


if __name__ == "__main__":
    sys.exit(main())
