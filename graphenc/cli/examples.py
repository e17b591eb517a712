"""The examples that end each command's help. Those of one command run in order, in an empty folder."""

_QUEENS = "graphenc generate queens n=6 -o queens.col"
_SPEC = r"""printf 'problem="coloring"\ngraphs={family="queens", n=[5, 6]}\nencoding=["direct", "pop"]' > s.toml"""

EXAMPLES: dict[str | None, list[str]] = {
    None: [_QUEENS, "graphenc solve coloring queens.col", "graphenc solve --help"],
    "solve": [
        "graphenc generate queens n=6 | graphenc solve coloring - --at-most '4 per color'",
        "graphenc generate gnp n=80 | graphenc solve clique - --weights mod200 --time-limit 60 --json",
        "graphenc generate gnp n=30 | graphenc solve vertex-cover - --encoding ecc --solver cpsat -o cover.txt",
    ],
    "solutions": [
        "graphenc generate queens n=6 | graphenc solutions independent-set -",
        "graphenc generate queens n=6 | graphenc solutions coloring - --count",
        "graphenc generate gnp n=80 | graphenc solutions clique - -k 8 --limit 5 --json",
    ],
    "encode": [
        _QUEENS,
        "graphenc encode coloring queens.col -k 7 --encoding pop -o queens.cnf",
        "graphenc encode clique queens.col --encoding partition -o queens.wcnf.gz",
    ],
    "decode": [
        f"{_QUEENS} && graphenc encode coloring queens.col -k 7 -o queens.cnf",
        "cadical queens.cnf | graphenc decode queens.col queens.cnf -",
    ],
    "check": [
        f"{_QUEENS} && graphenc solve coloring queens.col -o colors.txt",
        "graphenc check coloring queens.col colors.txt",
        "echo 1 2 3 | graphenc check clique queens.col -",
    ],
    "verify": [
        f"{_QUEENS} && graphenc solve coloring queens.col --proof queens.proof",
        "graphenc verify queens.col queens.proof --problem coloring",
    ],
    "info": ["graphenc generate queens n=6 | graphenc info -", "printf 'a,b\\nb,c\\n' | graphenc info - --json"],
    "warm": ["graphenc warm", "NUMBA_CACHE_DIR=kernels graphenc warm --jobs 4"],
    "list": ["graphenc list", "graphenc list --json"],
    "compare": [
        _QUEENS,
        "graphenc compare coloring queens.col --encodings direct,pop --solvers cadical --no-preprocess",
        "graphenc compare clique queens.col --sizes-only",
    ],
    "sweep": [_SPEC, "graphenc sweep s.toml --dry-run", "graphenc sweep s.toml -o results.jsonl --jobs 2"],
    "report": [
        "graphenc generate queens n=6 | graphenc compare coloring - --solvers cadical -o results.jsonl",
        "graphenc report results.jsonl -o report.html",
        "graphenc report results.jsonl --table matrix --metric seconds -o table.tex",
    ],
    "fetch": ["graphenc fetch --list", "graphenc fetch bhoslib --only 'frb30*' -o graphs --dry-run"],
    "generate": ["graphenc generate gnp n=100 p=0.5 --seed 1 -o random.col", "graphenc generate mycielski 4"],
}
