"""Two threads beside one, on the tasks that take one thread from 2 s to the limit.

    python benchmarks/threads.py [TASKS.tsv] GRAPHS --suites clique,weighted --limit 20

Time is a result's `seconds`.
"""

import argparse
from statistics import geometric_mean

from suites import run_graphenc
from tasks import add_arguments, chosen_tasks

parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
add_arguments(parser)
arguments = parser.parse_args()
ratios = []
for task in chosen_tasks(arguments):
    one, _ = run_graphenc(task, argparse.Namespace(**vars(arguments), threads=1), [])
    if one["status"] == "optimal" and one["seconds"] >= 2:
        two, _ = run_graphenc(task, argparse.Namespace(**vars(arguments), threads=2), [])
        assert (two["status"], two["value"]) == ("optimal", one["value"]), task
        ratios.append(float(one["seconds"] / two["seconds"]))
        cells = [task.suite, task.name, one["proved_by"], f"{one['seconds']:.1f} s", f"{two['seconds']:.1f} s"]
        print("|", " | ".join(cells), f"| {ratios[-1]:.2f} |", flush=True)
print(f"geometric mean over {len(ratios)} tasks: {geometric_mean(ratios):.2f}")
