"""A sweep's progress on stderr: a bar on a terminal, and else a line now and then."""

import sys
import time
from collections import Counter

from graphenc.cli.printing import complain
from graphenc.experiments import hardness, proving
from graphenc.experiments.sweeping import Watcher
from graphenc.experiments.tasks import Task
from graphenc.reports.rows import Row

_PREPARATIONS = {proving.ROLE: "proving optima", hardness.ROLE: "trying formulas"}


def duration(seconds: float) -> str:
    minutes, seconds = divmod(round(seconds), 60)
    return f"{minutes // 60}:{minutes % 60:02}:{seconds:02}"


class StatusLine(Watcher):
    def __init__(self) -> None:
        from rich.console import Console
        from rich.live import Live

        self.live = Live(console=Console(stderr=True), auto_refresh=False, transient=True, redirect_stdout=False)
        self.statuses: Counter[str] = Counter()
        self.said: set[str] = set()
        self.started = self.drawn = time.perf_counter()
        self.total = self.earlier = 0
        self.preparation = ""

    def preparing(self, what: str, left: int) -> None:
        self.preparation = f"{_PREPARATIONS[what]}: {left} left" if left else ""

    def start(self, missing: list[Task], done: int) -> None:
        self.total = len(missing)
        self.earlier = done
        self.started = time.perf_counter()
        if sys.stderr.isatty():
            self.live.start()

    def finish(self, task: Task, row: Row) -> None:
        self.statuses[row["status"]] += 1
        unconfirmed = row["statistics"].get("unconfirmed")  # the sweep says it at its end, with the graphs
        for text in [*row.get("warnings", []), *([f"{row['graph']}: {row['error']}"] if row["error"] else [])]:
            if text not in self.said and text != unconfirmed:
                self.said.add(text)
                complain("warning", text)

    def tick(self) -> None:
        from rich.progress_bar import ProgressBar
        from rich.table import Table

        now = time.perf_counter()
        done = self.statuses.total()
        if now - self.drawn < (0.2 if self.live.is_started else 10):
            return
        self.drawn = now
        left = f", about {duration((now - self.started) / done * (self.total - done))} left" if done else ""
        text = f"{done} of {self.total} runs in {duration(now - self.started)}{left}"
        text = self.preparation or text
        if self.live.is_started:
            line = Table.grid(padding=(0, 1))
            line.add_row(ProgressBar(self.total, done, width=30), text)
            self.live.update(line, refresh=True)
        else:
            complain("sweep", text)

    def close(self) -> None:
        self.live.stop()

    def summary(self) -> str:
        counts = "".join(f", {count} {status}" for status, count in self.statuses.most_common())
        return f"{self.statuses.total()} runs{counts}; {self.earlier} were done before"
