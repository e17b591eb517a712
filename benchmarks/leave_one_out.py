"""What each technique of `auto` adds: a task that it was made for, with it and without it.

python benchmarks/leave_one_out.py [TASKS.tsv] GRAPHS [--limit SECONDS]
"""

import argparse
import json
import subprocess
import sys
import tempfile
from decimal import Decimal
from pathlib import Path

from geometric import generated, write
from tasks import add_arguments, chosen_tasks

MADE_FOR = [
    ("penalties", "clique", "brock400_2"),
    ("branch and reduce", "clique", "MANN_a45"),
    ("branch and reduce", "weighted", "MANN_a45"),
    ("orbits", "clique", "keller5"),
    ("large cliques", "applied", "ref-30-50"),
    ("large cliques", "applied", "ref-60-230-0"),
    ("clique LP", "weighted-cover", "NY"),
    ("clique LP", "geometric", "labels"),
    ("windows", "geometric", "labels"),
    ("HEAD", "coloring", "DSJC500.5"),
    ("TabuCol", "coloring", "latin_square_10"),
]

_WITHOUT = """
import runpy, sys
from graphenc.drivers.auto import all_components, policy

name = sys.argv.pop(1)
for rule in policy.POLICY:
    for technique in [each for each in rule.shares if each.name == name]:
        del rule.shares[technique]
if function := {"clique LP": "over_cliques", "windows": "by_windows"}.get(name):
    setattr(all_components, function, lambda *arguments: iter(()))
runpy.run_module("graphenc", run_name="__main__")
"""


def outcome(left_out: str, task: list[str], limit: float) -> str:
    flags = ["--json", "--threads", "1", "--time-limit", str(limit)]
    printed = subprocess.check_output([sys.executable, "-c", _WITHOUT, left_out, "solve", *task, *flags])
    result = json.loads(printed, parse_float=Decimal)
    if result["status"] == "optimal":
        return f"proved in {result['seconds']:.1f} s"
    return f"{result['lower_bound']:,} to {result['upper_bound']:,}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    add_arguments(parser)
    arguments = parser.parse_args()
    tasks = {}
    for task in chosen_tasks(arguments):
        weights = [] if task.problem == "coloring" else ["--weights", task.weights]
        tasks[task.suite, task.name] = [task.problem, str(task.path), *weights]
    print("| Technique | Task | With it | Without it |\n|---|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        write(generated("labels", 40_000, 1, unit=False), path := Path(folder, "labels.col"))
        tasks["geometric", "labels"] = ["independent-set", str(path)]
        for technique, suite, name in MADE_FOR:
            if task := tasks.get((suite, name)):
                cells = [outcome(left_out, task, arguments.limit) for left_out in ("", technique)]
                print("|", " | ".join([technique, f"{name}, {suite}", *cells]), "|", flush=True)


if __name__ == "__main__":
    main()
