"""The results file: a line of JSON for each finished run. A sweep locks it, and only ever appends whole lines."""

import contextlib
import gc
import json
import os
import time
from collections.abc import Iterable, Iterator
from decimal import Decimal

from graphenc.errors import InputError, OutputError, warn
from graphenc.experiments.old_rows import migrated
from graphenc.files.opening import chunks, open_binary
from graphenc.files.outputs import compressed, to_json
from graphenc.files.paths import FilePath, display_name
from graphenc.files.text import text_blocks
from graphenc.problems.table import PROBLEMS
from graphenc.reports.rows import Row
from graphenc.system import native

FORMAT_VERSION = 1

_NONE = type(None)
_NUMBER = (int, float, Decimal, _NONE)
_FIELDS = {
    "graph": str, "problem": str, "status": str, "seconds": (int, float), "value": _NUMBER, "lower_bound": _NUMBER,
    "upper_bound": _NUMBER, "options": dict, "statistics": dict, "phases": dict, "history": list,
    "formula": (dict, _NONE), "run": str, "instance": str, "graph_digest": str, "label": (str, _NONE),
}  # fmt: skip
_START = '{"format_version"'
_EXACT = ("value", "lower_bound", "upper_bound")


def _refuse(word: str) -> None:
    raise ValueError(word)


_decode = json.JSONDecoder(parse_constant=_refuse).decode


def _row(line: str, where: str) -> Row:
    """Raises ValueError if the line is not JSON."""
    row = _decode(line)
    if not isinstance(row, dict) or "format_version" not in row:
        raise InputError(f"{where}: is not a row of a sweep's results")
    if row["format_version"] != FORMAT_VERSION:
        raise InputError(f"{where}: has format version {row['format_version']}: upgrade graphenc to read it")
    blank = {"options": {}, "statistics": {}, "phases": {}, "history": [], "run": "", "graph_digest": ""}
    row = blank | {"instance": f"{row.get('graph')} {row.get('problem')}"} | row
    for key, kind in _FIELDS.items():
        if not isinstance(row.setdefault(key, None), kind):  # type: ignore[arg-type]
            raise InputError(f"{where}: its {key} is missing or damaged")
    if row["problem"] not in PROBLEMS:
        raise InputError(f"{where}: its problem is damaged")
    if any(isinstance(row[key], float) for key in _EXACT):
        exact = json.loads(line, parse_float=Decimal)
        row.update({key: exact.get(key) for key in _EXACT})
    return row


def _is_torn(line: str) -> bool:
    """Whether it is the start of one row and no more, as a crash leaves it. Nothing else may ever be dropped."""
    line = line.rstrip("\0")
    return _START.startswith(line[: len(_START)]) and line.count(_START) <= 1


def _rows(lines: Iterable[bytes], name: str, solutions: bool) -> tuple[list[Row], bool]:
    """The rows, and whether the last line was cut short."""
    rows: list[Row] = []
    cut = None
    collecting = gc.isenabled()
    gc.disable()  # it would walk all the rows again and again
    try:
        for number, raw in enumerate(lines, 1):
            line = raw.decode(errors="replace").strip("\ufeff \t\r\n")
            where = f"{name}, line {number}"
            if line and cut:
                raise InputError(f"{cut}: is not JSON; delete the line, and the sweep will run it again")
            try:
                if line:
                    rows.append(_row(line, where))
                    if not solutions:
                        rows[-1].pop("solution", None)
            except (ValueError, RecursionError):
                if not _is_torn(line):
                    raise InputError(f"{where}: is not a row of a sweep's results, which are a line each") from None
                cut = where
    finally:
        if collecting:
            gc.enable()
    return rows, cut is not None


def _lines(path: FilePath) -> Iterator[bytes]:
    rest = b""
    with open_binary(path) as stream:
        for block in text_blocks(chunks(stream), display_name(path), None):
            *whole, rest = (rest + block).split(b"\n")
            yield from whole
    yield rest


def read_results(path: FilePath) -> list[Row]:
    """The rows, without their solutions."""
    rows, cut = _rows(_lines(path), display_name(path), solutions=False)
    if cut:
        warn(f"{display_name(path)}: its last line is cut short, and is left out")
    return migrated(rows, os.fspath(path))


class ResultsFile:
    def __init__(self, path: FilePath, solutions: bool) -> None:
        self.name = os.fspath(path)
        if compressed(path) or (os.path.exists(path) and not os.path.isfile(path)):
            raise OutputError(f"{self.name}: a sweep appends to its results, so they must be a plain file")
        with self._reported():
            self._file = open(path, "a+b", buffering=0)  # noqa: SIM115
        try:
            with self._reported():
                self._lock()
                self.rows = migrated(self._mend(solutions), self.name)
        except BaseException:
            self._file.close()
            raise

    @contextlib.contextmanager
    def _reported(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise OutputError(f"{self.name}: {error.strerror}") from None

    def _lock(self) -> None:
        for _ in range(20):  # the runs of a sweep that was just killed hold the lock a moment longer
            try:
                native.lock(self._file)
            except BlockingIOError:
                time.sleep(0.05)
                continue
            except OSError as error:  # as on Lustre without its flock option, or NFS without its lock service
                warn(f"{self.name}: can't be locked ({error.strerror}), so start no other sweep that writes to it")
            return
        raise OutputError(f"{self.name}: another sweep is writing to it")

    def _mend(self, solutions: bool) -> list[Row]:
        """Read the rows, and drop a last line that was cut short."""
        last_start = 0
        last = b"\n"

        def lines() -> Iterator[bytes]:
            nonlocal last_start, last
            position = 0
            with open(self.name, "rb") as file:
                for last in file:
                    if b"\r" in last.strip() or b"\0" in last.rstrip(b"\0\n"):
                        raise InputError(f"{self.name}: a sweep adds to it, so save it as UTF-8, with a row a line")
                    last_start = position if last.strip() else last_start
                    position += len(last)
                    yield last

        rows, cut = _rows(lines(), self.name, solutions)
        if cut:
            self._file.truncate(last_start)
            warn(f"{self.name}: its last line was cut short, so that run is done again")
        elif not last.endswith(b"\n"):
            self._file.write(b"\n")
        return rows

    def append(self, row: Row) -> None:
        data = memoryview((to_json(row) + "\n").encode())
        size = os.fstat(self._file.fileno()).st_size
        with self._reported():
            try:
                while data:
                    data = data[self._file.write(data) :]
            except BaseException:
                self._file.truncate(size)
                raise

    def close(self) -> None:
        self._file.close()
