"""How long an easy graph takes, with a warm cache and an empty one, beside cliquer and MoMC.

    python benchmarks/startup.py [TASKS.tsv] GRAPHS

Run `graphenc warm` first. The easy cliques are those that the task list has MoMC prove within a second, and MoMC's
times are the list's. The files are clean and uncompressed. To measure another checkout, put it on PYTHONPATH.
"""

import argparse
import compileall
import csv
import os
import re
import shutil
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median

from tasks import add_arguments, chosen_tasks, plain_copy

import graphenc

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
add_arguments(parser)
arguments = parser.parse_args()
scratch = Path(tempfile.mkdtemp())


def seconds(command: list[str], repeats: int, cold: bool = False) -> float:
    """The least of some runs."""
    times = []
    for _ in range(repeats):
        environment = os.environ | ({"NUMBA_CACHE_DIR": tempfile.mkdtemp(dir=scratch)} if cold else {})
        started = time.monotonic()
        subprocess.run(command, env=environment, cwd=scratch, capture_output=True, check=True)
        times.append(time.monotonic() - started)
    return min(times)


def solve(problem: str, path: Path) -> list[str]:
    return [sys.executable, "-m", "graphenc", "solve", problem, str(path)]


compileall.compile_dir(Path(graphenc.__file__).parent, quiet=1)
tasks = {task.name: task for task in chosen_tasks(arguments)[::-1] if task.suite in ("clique", "coloring")}
print(f"import numpy: {seconds([sys.executable, '-c', 'import numpy'], 7):.2f} s")
for problem in ("clique", "vertex-cover", "coloring"):
    command = solve(problem, plain_copy(tasks["queen6_6"], scratch, None))
    print(f"queen6_6, {problem}: {seconds(command, 7):.2f} s, cold {seconds(command, 2, cold=True):.2f} s")

command = solve("clique", plain_copy(tasks["brock200_1"], scratch, None))
print(f"brock200_1: {seconds(command, 3):.2f} s, cold {seconds(command, 1, cold=True):.1f} s")

path = plain_copy(tasks["brock200_2"], scratch, None)
for name, source in (("a Graph", graphenc.read_graph(path)), ("its file", path)):
    least = min(graphenc.solve("clique", source).seconds for _ in range(9))
    print(f"brock200_2 from {name}, in this process: {least} s")
if shutil.which("cliquer"):
    print(f"cliquer's whole process: {seconds(['cliquer', '-q', '-q', str(path)], 5):.4f} s")

with open(arguments.tasks, newline="") as file:
    rows = [row for row in csv.DictReader(file, delimiter="\t") if row["suite"] == "clique"]
by_momc = {row["file"]: float(found[1]) for row in rows if (found := re.search(r"MoMC\W+([\d.]+)", row["peers"]))}
easy = [task for task in tasks.values() if by_momc.get(task.file, 2) <= 1]
ours = [seconds(solve("clique", plain_copy(task, scratch, arguments.shuffle)), 2) for task in easy]
theirs = [by_momc[task.file] for task in easy]
print(f"{len(easy)} easy cliques: a median of {median(ours):.2f} s, and for MoMC {median(theirs):.2f} s")
shutil.rmtree(scratch)
