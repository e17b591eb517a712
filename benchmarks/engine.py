"""The clique engine beside cliquer, on the tasks that cliquer solves in 1 s to the limit.

    python benchmarks/engine.py TASKS.tsv GRAPHS --suites clique,weighted --limit 60 [--output cliquer.jsonl]

The engine runs alone and in this process, from the greedy clique. Its time includes reading the same plain file.
"""

import argparse
import json
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from statistics import geometric_mean

from peers import run_peer
from tasks import add_arguments, chosen_tasks, plain_copy

import graphenc
from graphenc.engines.cliques.ordering import search_order
from graphenc.engines.cliques.search import clique_search
from graphenc.heuristics.greedy import greedy_clique
from graphenc.problems.result import CheckedBounds
from graphenc.problems.table import find_problem


def engine(path: Path) -> tuple[int, float]:
    started = time.monotonic()
    graph = graphenc.read_graph(path)
    bounds = CheckedBounds(find_problem("clique")(graph))
    bounds.offer(greedy_clique(graph), "greedy")
    list(clique_search(bounds, graph, search_order(graph)))
    return -bounds.upper, time.monotonic() - started


parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
add_arguments(parser)
arguments = parser.parse_args()
tasks, ratios, rows = chosen_tasks(arguments), [], []
with ThreadPoolExecutor(arguments.jobs) as pool:
    runs = list(pool.map(lambda task: run_peer("cliquer", task, None, arguments.shuffle, arguments.limit), tasks))
for task, (result, theirs) in zip(tasks, runs, strict=True):
    rows.append(
        {"suite": task.suite, "task": task.name, "seconds": theirs, "proved": bool(result["value"]) and theirs <= 10}
    )
    if result["value"] and theirs >= 1:
        with tempfile.TemporaryDirectory() as folder:
            path = plain_copy(task, Path(folder), arguments.shuffle)
            value, ours = min(engine(path) for _ in range(2))  # the first run may load a kernel
        assert value == result["value"], task
        ratios.append(theirs / ours)
        print(f"| {task.suite} | {task.name} | {theirs:.2f} s | {ours:.2f} s | {ratios[-1]:.1f} |", flush=True)
print(f"geometric mean over {len(ratios)} tasks: {geometric_mean(ratios):.1f}")
if arguments.output:
    Path(arguments.output).write_text("".join(json.dumps(row) + "\n" for row in rows))
