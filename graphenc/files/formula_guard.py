"""Keeping a spreadsheet from running a cell that graphenc wrote, such as a vertex named `=1+1`."""

from typing import Any


def guard(cell: Any) -> Any:
    """Text that would be run as a formula gets a ' before it. A negative number stays a number."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell


def unguard(cell: str) -> str:
    """The text that `guard` was given. A name may itself be `'=1`, so look for the cell as it stands first."""
    return cell[1:] if guard(cell[1:]) == cell else cell
