"""SIGTERM as Ctrl-C."""

import signal


class Termination:
    """Once it is made, SIGTERM interrupts as Ctrl-C does, unless it is being ignored."""

    def __init__(self) -> None:
        self.received = False
        if signal.getsignal(signal.SIGTERM) == signal.SIG_DFL:
            signal.signal(signal.SIGTERM, self._receive)

    def _receive(self, *_: object) -> None:
        # `timeout` signals the process and then its group; the second must not cut the report.
        if not self.received:
            self.received = True
            raise KeyboardInterrupt
