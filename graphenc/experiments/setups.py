"""From one combination of a spec's values to what its runs do, and the identity under which they are stored."""

import contextlib
import inspect
from dataclasses import replace
from typing import Any, NamedTuple

from graphenc import options as option_table
from graphenc.drivers import effects
from graphenc.drivers.plan import described, settled
from graphenc.encodings import custom
from graphenc.experiments.contents import file_digest, short_hash
from graphenc.experiments.tasks import FILE_OPTIONS, Setup, option_files
from graphenc.files.outputs import to_json
from graphenc.formulas.compiled import format_for, formula_options, keeper_of
from graphenc.options import Options

FORMULA_KEYS = ("to", "compress", "folder", "comments")
_QUESTION = option_table.declared("input", "fixed")  # these decide the optimum
_FIRST_READING = ("format", "weights", "pick", "header", "columns", "charset")  # stored instances hold them by position


class SetUp(NamedTuple):
    setup: Setup
    as_given: Setup  # with its idle options
    warnings: list[str]


def set_up(values: dict[str, Any], formulas: bool, seed: int) -> SetUp:
    """`seed` is one of the table's that is not 0, if it has any."""
    problem, label = values.pop("problem"), values.pop("label", None)
    written = {key: values.pop(key) for key in FORMULA_KEYS if key in values}
    if written.get("comments"):  # the default must not show in the identity
        del written["comments"]
    given = Options(**{key.replace("-", "_"): value for key, value in values.items()})
    formula = keeper = None
    if formulas:
        kept = {o.name for o in option_table.declared("input", "fixed", "formula")} | {"time_limit", "memory_limit"}
        options = formula_options(problem, Options(**{k: v for k, v in given.changed().items() if k in kept}))
        formula = {"compress": "xz", "folder": "formulas", **written}
        formula["to"] = format_for(None, formula.get("to"), options.k is not None)
        keeper = keeper_of(formula["to"])
        ignored = {name: "[[formulas]] solves nothing" for name in given.changed() if name not in kept}
    else:
        options, ignored = settled(problem, replace(given, threads=given.threads or 1)), {}
    idle = effects.idle(problem, replace(options, seed=seed), keeper)
    setup = _identified(problem, effects.without_idle(problem, options, keeper), label, formula)
    return SetUp(
        setup=setup._replace(seeded="seed" not in idle),
        as_given=_identified(problem, options, label, formula) if idle.keys() - {"seed"} else setup,
        warnings=effects.complaints(replace(given, seed=seed), idle | ignored),
    )


def with_k(setup: Setup, k: Any) -> Setup:
    """The same as if the spec had given this number."""
    return _identified(setup.problem, replace(setup.options, k=k), setup.label, setup.formula)._replace(
        seeded=setup.seeded
    )


def proving_setup(problem: str, options: Options) -> Setup:
    """`auto`, on the graph as these options read it, and under their limits."""
    question = {option.name: getattr(options, option.name) for option in _QUESTION}
    limits = Options(**question, time_limit=options.time_limit, memory_limit=options.memory_limit, threads=1)
    setup = _identified(problem, settled(problem, limits), None, None)
    return setup._replace(identity=f"optimum {setup.identity}")


def _identified(problem: str, options: Options, label: str | None, formula: dict[str, Any] | None) -> Setup:
    """Stored results are found by this identity, so an option at its default must not show in it."""
    shown, files = described(problem, options), dict[str, tuple[str | None, str]]()
    known = {name: shown[name] for name in options.changed() if name in shown}
    for name, named in option_files(options).items():
        known[name] = file_digest(named)
        files[name] = named, known[name]
    for name in FILE_OPTIONS:
        if name not in files and not isinstance(data := getattr(options, name), str | None):
            as_it_is = name == "weights" and not hasattr(data, "ndim")  # an array or a Series is no JSON
            listed = data if as_it_is else list(data.items() if hasattr(data, "items") else data)
            known[name] = short_hash(to_json(listed))
    if options.encoding is not None and not isinstance(options.encoding, str):
        with contextlib.suppress(OSError, TypeError):
            known["encoding"] = short_hash(inspect.getsource(options.encoding))
            files["encoding"] = None, known["encoding"]
    elif path := custom.source_file(options.encoding):
        files["encoding"] = path, file_digest(path)
        known["encoding"] = files["encoding"][1] + str(options.encoding)[len(path) :]
    reading = [problem, *map(known.get, _FIRST_READING)]
    reading += [[o.name, known[o.name]] for o in _QUESTION if o.name in known and o.name not in _FIRST_READING]
    identity = to_json([problem, sorted(known.items()), sorted(formula.items()) if formula else None])
    return Setup(problem, options, label, formula, to_json(reading), identity, files)
