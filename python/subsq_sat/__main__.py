"""The command `subsq-sat`, which is also `python -m subsq_sat`."""

import signal
import sys

from . import _native


def main() -> int:
    """Runs the command on this process's arguments, and returns its exit status."""
    # The command deals with Ctrl-C itself. Python's handler would only note it for later.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _native.main(["subsq-sat", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
