"""The declared options as Click flags."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from graphenc.options import SWITCH, declared

F = TypeVar("F", bound=Callable[..., Any])

as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON.")


def flags(*groups: str, without: tuple[str, ...] = ()) -> Callable[[F], F]:
    """A flag that is not given is None, which leaves its default to the option table."""

    def decorate(command: F) -> F:
        for option in reversed([option for option in declared(*groups) if option.name not in without]):
            text = (f"[{', '.join(option.methods)}] " if option.methods else "") + option.described
            if option.kind is SWITCH:
                flag = click.option(f"{option.flag}/--no-{option.flag[2:]}", option.name, default=None, help=text)
            else:
                flag = click.option(option.flag, option.name, metavar=option.kind.metavar, help=text)
            command = flag(command)
        return command

    return decorate
