"""The words of a `--solver-cmd`, and its files in place of `{input}` and `{output}`."""

import re
import shutil
from pathlib import Path

from graphenc.errors import UsageError
from graphenc.options import named_command
from graphenc.system import native

_INPUT = re.compile(r"\{(input|file|)\}")


def words(command: str) -> list[str]:
    name, line = named_command(command)
    try:
        split = native.split_command(line)
    except ValueError as error:
        raise UsageError(f"--solver-cmd {command!r}: {str(error).lower()}") from None
    if not split or not shutil.which(split[0]):
        reading = f" as {split[0]!r} ({name}= is its name; to set a variable, start with env)" if name and split else ""
        raise UsageError(f"--solver-cmd {command!r}: there is no such program{reading}")
    return split if any(map(_INPUT.search, split)) else [*split, "{input}"]


def with_files(command: list[str], formula: Path, output: Path) -> list[str]:
    return [_INPUT.sub(lambda _: str(formula), word).replace("{output}", str(output)) for word in command]
