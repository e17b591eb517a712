"""Write a CNF, solve it with another program, and turn its output into a checked coloring."""

import subprocess
import sys
import tempfile
from pathlib import Path

import graphenc

graph = Path(__file__).parent / "graphs" / "queen6.col"
solver = sys.argv[1:] or ["cadical"]

with tempfile.TemporaryDirectory() as folder:
    formula, output = Path(folder, "queen.cnf"), Path(folder, "queen.out")
    for k in (6, 7):
        graphenc.encode("coloring", graph, encoding="pop", k=k).write(formula)
        output.write_bytes(subprocess.run([*solver, formula], capture_output=True, check=False).stdout)
        print(f"{k} colors: {graphenc.decode(graph, formula, output).status}")
