"""How a run says what it is doing."""

import sys


class Progress:
    """Silent but for the one long wait. The command line draws a bar instead."""

    def stage(self, name: str) -> None:
        """A new stage begins."""

    def loading(self, displacement_mm: float, load_kN: float, highest_kN: float) -> None:
        """The run has moved on, or has gone back to pass a stretch more slowly."""

    def compiling(self) -> None:
        print("Compiling the solver. This happens once and takes about half a minute.", file=sys.stderr)
