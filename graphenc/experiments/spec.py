"""A sweep spec: from TOML, or the same as a dictionary, to the list of its runs. All of it is checked here."""

import contextlib
import difflib
import numbers
import os
import re
import tomllib
from collections import Counter
from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import product
from typing import Any

from graphenc import options as option_table
from graphenc.backends.outside.command import words as command_words
from graphenc.backends.table import find_backend
from graphenc.drivers.defaults import only_for_users_encodings
from graphenc.drivers.methods.table import METHODS
from graphenc.drivers.plan import CODE_OPTIONS, FILE_OPTIONS, Output
from graphenc.encodings.table import check_name
from graphenc.errors import InputError, UsageError, unknown
from graphenc.experiments import hardness
from graphenc.experiments.collections import collection_files
from graphenc.experiments.configurations import Combination, configure
from graphenc.experiments.relative import relative
from graphenc.experiments.tasks import Schedule, Source, Task, Trial
from graphenc.files import inputs
from graphenc.files.contents import file_digest, short_hash
from graphenc.files.paths import display_name, matching, with_slashes
from graphenc.graphs import generators
from graphenc.graphs.graph import digest_of
from graphenc.model.writers import FORMATS
from graphenc.problems.table import find_problem
from graphenc.readers.formats import FORMATS as GRAPH_FORMATS
from graphenc.readers.reading import read_graph
from graphenc.readers.weighting import SCHEMES, is_column
from graphenc.user_code import function_in_file, pickled_with_its_data, source_file

FORMAT_VERSION = 1
MOST_RUNS = 5_000_000
_COMPRESSIONS = ("gz", "xz", "bz2", "none")
_WORDS: dict[str, Any] = {"method": METHODS, "format": GRAPH_FORMATS, "to": FORMATS, "compress": _COMPRESSIONS}
_SETS: dict[str, Any] = {"include": list, "exclude": list, "at-most": list | tuple, "at-least": list | tuple}
"""The keys whose one value is a list, and how that is written. A tuple may be a vertex's label."""
_PASSED_ON = ("solver-option", "encoding-option")
_COLLECTION_KEYS = ("collection", "only", "folder", "from")
_OPTIONS = {option.name.replace("_", "-"): option for option in option_table.declared()}


def _listed(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple | range) else [value]


def _crossed(table: Mapping[str, Any]) -> Iterator[dict[str, Any]]:
    return (dict(zip(table, values, strict=True)) for values in product(*map(_listed, table.values())))


def schedule_of(spec: Any, name: str = "the spec", download: bool = True) -> Schedule:
    """With `download`, the missing files of the collections that it names are fetched."""
    if isinstance(spec, Mapping):
        return _Reader(name, "", "", download).read(spec)
    name = display_name(spec)
    text = inputs.read_text(spec)
    try:
        table = tomllib.loads(text, parse_float=Decimal)
    except (ValueError, RecursionError) as error:
        raise InputError(f"{name}: not valid TOML: {error}") from None
    return _Reader(name, text, os.path.dirname(spec), download).read(table)


class _Reader:
    def __init__(self, name: str, text: str, folder: str, download: bool) -> None:
        self.name = name
        self.text = text
        self.folder = folder
        self.download = download
        self.sources: dict[Any, list[Source]] = {}
        self.schedule = Schedule()
        self.seen: dict[tuple[str, str, str, int], Task] = {}

    @contextlib.contextmanager
    def at(self, *words: Any) -> Iterator[None]:
        """Name the line of a fault: the first that has all these words, or else the last of them."""
        try:
            yield
        except UsageError as error:
            texts = [re.escape(str(word)).replace(r"\-", "[-_]") for word in words]
            patterns = [rf"(?<![\w-]){text}(?![\w-])" for text in texts]
            lines = list(enumerate(re.sub(r"(?m)(^| )#.*", "", self.text).split("\n"), 1))
            tries = (patterns, patterns[-1:], patterns[:1])
            found = (n for some in tries for n, line in lines if all(re.search(pattern, line) for pattern in some))
            line = next(found, None)
            raise UsageError(f"{self.name}{f', line {line}' if line else ''}: {error}") from None

    def read(self, spec: Mapping[str, Any]) -> Schedule:
        shared = self._keyed(spec, ("format-version", "runs", "formulas", *Output._fields))
        with self.at("format-version"):
            if str(shared.pop("format-version", FORMAT_VERSION)) != str(FORMAT_VERSION):
                raise UsageError(f"this graphenc reads format version {FORMAT_VERSION}: upgrade it")
        tables = [(kind, table) for kind in ("runs", "formulas") for table in _listed(shared.pop(kind, []))]
        schedule = self.schedule
        for kind, table in tables or [("runs", {})]:
            with self.at(kind):
                if not isinstance(table, Mapping):
                    raise UsageError(f"write each of the {kind} as a table, under [[{kind}]]")
            merged = shared | self._keyed(table, (*Output._fields, *hardness.KEYS) if kind == "formulas" else ())
            self._add_tasks(merged, kind == "formulas")
        schedule.skipped = list(dict.fromkeys(schedule.skipped))
        schedule.warnings = list(dict.fromkeys(schedule.warnings))
        if not schedule.tasks:
            raise UsageError(f"{self.name}: nothing in it can run: {schedule.skipped[0]}")
        return schedule

    def _keyed(self, table: Mapping[str, Any], extra: tuple[str, ...]) -> dict[str, Any]:
        valid = ["problem", "graphs", "label", *_OPTIONS, *extra]
        keyed = {}
        for name, value in table.items():
            key = str(name).replace("_", "-")
            with self.at(key):
                if key not in valid:
                    raise unknown("key", name, valid)
                if not _listed(value):
                    raise UsageError(f"{key} is an empty list")
            if key == "columns" and isinstance(value, list) and all(isinstance(v, str | int) for v in value):
                value = value if all("," in str(v) for v in value) else ",".join(map(str, value))  # one pair
            if key in _SETS and not any(isinstance(v, _SETS[key]) for v in _listed(value)):
                value = [value]  # one set of vertices or limits; a list of lists gives several runs
            if key == "vertices" and not all(isinstance(v, str | os.PathLike) for v in _listed(value)):
                value = [value]
            if key == "start" and isinstance(value, list | tuple) and not all(map(self._is_solution, value)):
                value = [value]  # the vertices of one
            if key in _PASSED_ON and isinstance(value, list) and all(isinstance(v, str) for v in value):
                value = [value]  # NAME=VALUE words are one set of options, as on the command line
            if key in hardness.KEYS:  # a list is not crossed: a formula must pass them all
                keyed[key] = [tuple(self._trial(key, item) for item in _listed(value))]
            elif value is not None:
                plain = key in ("graphs", "runs", "formulas", "format-version")
                keyed[key] = value if plain else [self._value(key, item) for item in _listed(value)]
        return keyed

    def _trial(self, key: str, table: Any) -> Trial:
        if isinstance(table, Mapping) and "solver" in table:
            table = {**table, "solver": self._value("solver", table["solver"])}
        with self.at(key):
            trial = hardness.trial_of(key, table)
            if command := dict(trial.options).get("solver_cmd"):
                command_words(command)
        return trial

    def _is_solution(self, value: Any) -> bool:
        """And no label. In a spec's text, a name is always a file's."""
        if isinstance(value, str):
            return bool(self.text) or os.path.isfile(value)
        return not isinstance(value, numbers.Number | tuple)

    def _value(self, key: str, value: Any) -> Any:
        """Check one value by itself, so that a misspelling is an error and not a skipped combination."""
        with self.at(key, value):
            words = _WORDS.get(key)
            if key == "k" and (step := relative(value)):
                return step
            if key == "comments":
                if not isinstance(value, bool):
                    raise UsageError(f"comments takes true or false, not {value!r}")
            elif key in _OPTIONS:
                value = option_table.checked(_OPTIONS[key], value)
            elif not isinstance(value, str | os.PathLike):
                raise UsageError(f"{key} takes text, not {value!r}")
            if words is not None and value not in words:
                raise unknown(key, value, words)
            if key == "problem":
                find_problem(value)
            elif key in CODE_OPTIONS:
                value = os.path.join(self.folder, value) if source_file(value) else value
                if key == "encoding":
                    check_name(value)
                elif key == "solver":
                    find_backend(value)
                elif not callable(value):
                    function_in_file(value)
            elif key == "weights" and is_column(value, self.folder):
                if difflib.get_close_matches(value, SCHEMES, cutoff=0.75):
                    raise unknown(key, value, SCHEMES)
            elif (
                key in FILE_OPTIONS
                and isinstance(value, str | os.PathLike)
                and (key != "weights" or value not in SCHEMES)
            ):
                file_digest(value := os.path.join(self.folder or os.curdir, value))
        return value

    def _add_tasks(self, table: dict[str, Any], formulas: bool) -> None:
        for key in ("problem", "graphs"):
            if key not in table:
                raise UsageError(f"{self.name}: the key {key} is missing")
        graphs = table.pop("graphs")
        seeds = table.pop("seed", [0])
        entries = graphs if isinstance(graphs, list | tuple) else [graphs]
        sources = [source for i, entry in enumerate(entries) for source in self._sources(entry, i)]
        count = len(sources) * len(seeds)
        for values in table.values():
            count *= len(values)
        if count > MOST_RUNS:
            raise UsageError(f"{self.name}: {count:,} runs are more than the {MOST_RUNS:,} that a sweep takes")
        combinations = self._combinations(table, formulas, max(seeds))
        for text, runs in Counter(text for each in combinations for text in each.warnings).items():
            self.schedule.warnings.append(text if runs >= len(combinations) else f"{text} (in some runs)")
        for source, (configuration, as_given, _), seed in product(sources, combinations, seeds):
            task = Task(source, configuration, seed if configuration.seeded else 0)
            if (known := (source.name, source.digest, configuration.plan.key, task.seed)) not in self.seen:
                self.seen[known] = task
                self.schedule.tasks.append(task)
            elif self.seen[known].configuration.trials != configuration.trials:
                with self.at("formulas"):
                    raise UsageError("two tables keep the same formula by different trials: give each its own folder")
            if (as_given.plan.key, seed) != (configuration.plan.key, task.seed):
                self.schedule.aliases.setdefault(task.key, []).append(Task(source, as_given, seed).key)

    def _combinations(self, table: dict[str, Any], formulas: bool, seed: int) -> list[Combination]:
        """Those that can work. Options that nothing in the table takes are a slip, and not a combination to skip."""
        combinations = []
        faults: dict[tuple[str, Any], UsageError] = {}
        taken = set()
        for given in _crossed(table):
            passed_on = [(key, given[key]) for key in _PASSED_ON if given.get(key)]
            try:
                combinations.append(configure(dict(given), formulas, seed))
            except UsageError as reason:
                self.schedule.skipped.append(str(reason))
                faults = dict.fromkeys(passed_on, reason) | faults
            else:
                dropped = combinations[-1].configuration.plan.options.encoding_option is None
                taken |= {pair for pair in passed_on if pair[0] != "encoding-option" or not dropped}
        for key in _PASSED_ON:
            for value in filter(None, table.get(key, [])):
                if (key, value) not in taken:
                    with self.at(key):
                        raise faults.get((key, value)) or only_for_users_encodings(value)
        return combinations

    def _sources(self, entry: Any, position: int) -> list[Source]:
        key = os.fspath(entry) if isinstance(entry, str | os.PathLike) else id(entry)
        if key not in self.sources:
            with self.at(entry.get("family", entry.get("collection")) if isinstance(entry, dict) else key):
                self.sources[key] = list(self._find(entry, position))
        return self.sources[key]

    def _find(self, entry: Any, position: int) -> Iterator[Source]:
        if isinstance(entry, dict) and "collection" in entry:
            yield from self._collection(entry)
        elif isinstance(entry, dict):
            if "family" not in entry:
                raise UsageError("a table among the graphs needs the key family or collection")
            if not all(map(_listed, entry.values())):
                raise UsageError("a family's parameter is an empty list")
            for given in _crossed(entry):
                family = given.pop("family")
                graph = generators.generate(family, **given)
                yield Source(generators.name_of(family, given), graph, digest_of(graph)[:24])
        elif isinstance(entry, str | os.PathLike):
            pattern = os.path.expanduser(entry)
            names = matching(pattern, self.folder)
            if not names:
                is_word = re.fullmatch(r"[a-z0-9-]+", pattern)
                advice = '; a public collection is { collection = "NAME" }' if is_word else ""
                raise UsageError(f"no file matches {pattern}{advice}")
            for name in names:
                path = os.path.abspath(os.path.join(self.folder, name))
                yield Source(with_slashes(name), path, file_digest(path))
        elif self.text:
            raise UsageError("graphs takes paths, patterns and tables with a family or a collection")
        else:
            graph = read_graph(entry)
            hashes = short_hash(repr(graph.labels)), short_hash(pickled_with_its_data(graph.attributes))
            yield Source(f"graph {position + 1}", graph, digest_of(graph)[:24], *hashes)

    def _collection(self, entry: dict[str, Any]) -> Iterator[Source]:
        for key, value in entry.items():
            if key not in _COLLECTION_KEYS:
                raise unknown("key of a collection", key, _COLLECTION_KEYS)
            words = _listed(value) if key in ("collection", "only") else [value]
            if not words or not all(isinstance(word, str | os.PathLike) for word in words):
                raise UsageError(f"{key} takes text, not {value!r}")
        folder = os.path.join(self.folder, os.path.expanduser(entry["folder"])) if "folder" in entry else None
        for name in _listed(entry["collection"]):
            for shown, path, digest in collection_files(
                name, folder, entry.get("only"), entry.get("from"), self.download
            ):
                yield Source(shown, path, digest[:24])
