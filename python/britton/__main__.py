"""The command `britton`, also as `python -m britton`."""

import signal
import sys

from . import _native


def main() -> int:
    """Run the program on the process's arguments, and return its exit status."""
    # Python has changed what these signals do, and the program expects their usual effect.
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    if hasattr(signal, "SIGXFSZ"):
        signal.signal(signal.SIGXFSZ, signal.SIG_DFL)
    return _native.run_program(["britton", *sys.argv[1:]])


if __name__ == "__main__":
    sys.exit(main())
