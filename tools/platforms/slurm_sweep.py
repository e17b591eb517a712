"""The documented recipe, on a sweep that outlasts its first jobs. `slurm` runs this in an empty folder."""

import json
import re
import subprocess
import sys
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "guides" / "sweeps.md"
RUNS = 24
SPEC = f"""
problem = "clique"
graphs = [{{ family = "gnp", n = 400, p = 0.9 }}]
encoding = "pairwise"
solver = "cadical"
preprocess = false
time-limit = 10
seed = {list(range(RUNS))}
"""


def recipe() -> str:
    """With two jobs of one minute."""
    [code] = [code for code in re.findall(r"```python\n(.*?)```", PAGE.read_text(), re.DOTALL) if "SLURM" in code]
    code = re.sub(r'walltime="[0-9:]+"', 'walltime="00:01:00"', code)
    return re.sub(r"_jobs=\d+", "_jobs=2", code)


def main() -> None:
    Path("spec.toml").write_text(SPEC)
    subprocess.run([sys.executable, "-c", recipe()], check=True)
    rows = [json.loads(line) for line in Path("results.jsonl").read_text().splitlines()]
    expired = Path("jobs.log").read_text().count("JobState=TIMEOUT")
    print(f"{len(rows)} rows, and {expired} jobs reached their wall time")
    assert sorted(row["options"]["seed"] for row in rows) == list(range(RUNS))
    assert {row["stopped"] for row in rows} == {"time-limit"}
    assert 2 <= expired <= 4, "more jobs than the runs need: are finished runs done again?"


if __name__ == "__main__":
    main()
