"""A sweep's overhead on 500 tiny runs, and the time to resume and report 100,000 rows."""

import json
import os
import sys
import tempfile
from pathlib import Path

from measuring import measure

from graphenc.experiments.spec import schedule_of

GRAPHENC = [sys.executable, "-m", "graphenc"]
SPEC = """problem = "coloring"
graphs = [{{ family = "gnp", n = 8, seed = {graphs} }}]
seed = {seeds}
encoding = ["direct", "pop"]
solver = ["cadical", "glucose"]
preprocess = false
"""

with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    Path("small.toml").write_text(SPEC.format(graphs=list(range(25)), seeds=list(range(5))))
    Path("large.toml").write_text(SPEC.format(graphs=list(range(2500)), seeds=list(range(10))))
    cost = measure([*GRAPHENC, "sweep", "small.toml", "-o", "small.jsonl"])
    rows = [json.loads(line) for line in Path("small.jsonl").read_text().splitlines()]
    print(f"| {len(rows)} tiny runs | {cost.seconds / len(rows):.3f} s a run, solving included |")

    # Copies of real rows, under the identities of the large spec's runs.
    with open("large.jsonl", "w") as file:
        for i, task in enumerate(schedule_of("large.toml").tasks):
            names = {"graph": task.source.name, "graph_digest": task.source.digest, "instance": task.instance}
            print(json.dumps(rows[i % 20] | names | {"run": task.key}), file=file)
    for name, words in {
        "resume": ["sweep", "large.toml", "-o", "large.jsonl"],
        "report as CSV": ["report", "large.jsonl", "-o", "r.csv"],
        "report as HTML": ["report", "large.jsonl", "-o", "r.html"],
    }.items():
        cost = measure([*GRAPHENC, *words])
        print(f"| 100,000 rows: {name} | {cost.seconds:.1f} s, {cost.megabytes:.0f} MB |")
