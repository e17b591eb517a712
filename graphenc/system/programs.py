"""A solver that is a program of its own: starting it, hearing it, and asking it to end."""

import contextlib
import os
import subprocess
import threading
import time

import psutil

from graphenc.system import native

_BAD_ARCHITECTURE = 86  # EBADARCH, with which only macOS refuses a program


class Running:
    """A program, and what it has printed so far."""

    def __init__(self, command: list[str], promptly: bool = False, folder: str | None = None) -> None:
        """To a pipe, a program may write only every 4 kB. So to be heard `promptly`, it gets a terminal."""
        output, their_output = native.terminal() if promptly else os.pipe()
        errors, their_errors = os.pipe()
        self._printed = bytearray()
        self._complaints = bytearray()
        self._interrupted = False
        try:
            self._readers = [_reading(output, self._printed), _reading(errors, self._complaints)]
            self.process = native.start_program(
                command, cwd=folder, stdin=subprocess.DEVNULL, stdout=their_output, stderr=their_errors
            )
        finally:
            os.close(their_output)
            os.close(their_errors)

    def printed(self) -> str:
        return _text(self._printed)

    def complaints(self) -> str:
        return _text(self._complaints)

    def ends_within(self, seconds: float) -> bool:
        """Whether it has ended by then, and nothing that it started holds its output open."""
        deadline = time.perf_counter() + seconds
        for reader in self._readers:
            reader.join(deadline - time.perf_counter())
            if reader.is_alive():
                return False
        with contextlib.suppress(subprocess.TimeoutExpired):
            self.process.wait(max(0.0, deadline - time.perf_counter()))
        return self.process.returncode is not None

    def interrupt(self) -> None:
        """On Windows a handler serves only once, and a second Ctrl-C would kill it."""
        if self.process.poll() is None and not (native.WINDOWS and self._interrupted):
            self._interrupted = True
            native.interrupt(self.process.pid)

    def end(self, seconds: float) -> None:
        """Ask it to end, with all that it has started so far. If they have not within the seconds, kill them."""
        family = self._family()
        requests = native.requests_to_end([member.pid for member in family])
        for request in requests:
            request()
            if self.ends_within(seconds / len(requests)):
                return
        for member in family:
            with contextlib.suppress(psutil.Error):
                member.kill()

    def _family(self) -> list[psutil.Process]:
        family = []
        with contextlib.suppress(psutil.Error, OSError):
            if self.process.poll() is None:
                family.append(psutil.Process(self.process.pid))
                family += family[0].children(recursive=True)
        return family


def _text(heard: bytearray) -> str:
    return heard.decode(errors="replace").replace("\r\n", "\n")


def _reading(descriptor: int, heard: bytearray) -> threading.Thread:
    """It ends, and closes the descriptor, once nobody holds the other end."""

    def read() -> None:
        with contextlib.suppress(OSError):  # how a terminal ends
            while more := os.read(descriptor, 2**16):
                heard.extend(more)
        os.close(descriptor)

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    return reader


def why_it_did_not_run(error: OSError) -> str:
    if error.errno == _BAD_ARCHITECTURE:
        return f"{error.strerror}. If it is built for Intel, it needs Rosetta: run softwareupdate --install-rosetta"
    return str(error.strerror)
