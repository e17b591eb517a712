"""The rows that are known: each says that a sum of terms, a coefficient times a literal, is at least a degree.

Rows count from 1. Those above `counts.rows` are the `stack`. Variable 0 is the constant: literal 0 is true.
"""

from typing import Any, NamedTuple

import numpy as np

from graphenc.kernels.compiling import step
from graphenc.kernels.records import record

TRUE, FALSE = 0, 1
DELETED = -1  # as a row's size

OK, FULL, OVERFLOW, MALFORMED, UNKNOWN_ROW, NOT_IMPLIED, NOT_REDUNDANT, MOVES_THE_SET, NO_RULE = range(9)
"""How a line ends. After FULL or OVERFLOW it has added nothing, and is tried again with more room or digits."""


class Database(NamedTuple):
    # For each row
    starts: np.ndarray  # of its terms
    sizes: np.ndarray
    degrees: np.ndarray
    masses: np.ndarray  # at least the sum of its numbers' absolute values, which is kept from overflowing
    supports: np.ndarray  # how many literals, or conflicts, it has propagated with nothing assumed
    pending: np.ndarray  # whether it is in `queue`
    queue: np.ndarray  # rows that are no clauses, and have had a literal falsified
    # For each term
    literals: np.ndarray
    coefficients: np.ndarray
    # For each literal
    values: np.ndarray  # 1 + its place in `trail`, or 0 if it is not true
    reasons: np.ndarray  # the row that made it true
    trail: np.ndarray  # the true literals
    images: np.ndarray  # 1 + what a witness maps it to, or 0
    moved: np.ndarray  # the plain literals that it maps
    sums: np.ndarray  # zeros, between two steps
    first_rows: np.ndarray  # the first row that has had its variable, or 0
    lists: np.ndarray  # where its watchers start
    lengths: np.ndarray
    capacities: np.ndarray
    # The watchers' lists. One that is full moves to the end and doubles, so all take at most four places a term.
    watchers: np.ndarray  # a row
    blockers: np.ndarray  # of a clause, another of its literals; FALSE for any other row
    limit: np.ndarray  # one cell, which no mass may pass
    counts: Any


_OF_ROWS = ("starts", "sizes", "degrees", "masses", "supports", "pending", "queue")
_OF_LITERALS = ("values", "reasons", "trail", "images", "moved", "sums", "first_rows", "lists", "lengths", "capacities")
_EXACT = ("degrees", "masses", "coefficients", "sums", "limit")
_WIDE = (*_EXACT, "starts", "lists")
_LIMIT, _LONG_LIMIT = 2**58, 10**8000


def empty_database() -> Database:
    arrays = {name: np.zeros(2, np.int64 if name in _WIDE else np.int32) for name in Database._fields[:-1]}
    arrays["values"][TRUE] = 1
    arrays["limit"][0] = _LIMIT
    counts = record(
        rows=0,
        top=0,  # of the stack
        settled=0,  # the rows up to this one are all watched
        terms=0,  # of the rows, deleted ones included
        watchers=0,  # places taken
        assigned=1,  # the length of `trail`
        visited=1,  # of `trail`
        queued=0,
        failed=0,  # the row of the latest conflict
        refuted=0,  # the rows propagate to a conflict with nothing assumed
        stale=0,  # a row that had propagated so has been deleted
        moved=0,  # the length of `moved`
        frozen=0,  # the variables up to this one stand for a set's vertices, and no witness may move them
        token=0,  # where the next line starts
        fault=OK,  # its first
    )
    return Database(**arrays, counts=counts)


@step
def fail(db: Database, fault: int) -> None:
    if db.counts.fault == OK:
        db.counts.fault = fault


def grown(database: Database, rows: int = 0, variables: int = 0, terms: int = 0) -> Database:
    """With room for at least so many."""
    lengths = dict.fromkeys(_OF_ROWS, rows + 1) | dict.fromkeys(_OF_LITERALS, 2 * variables + 2)
    lengths |= {"literals": terms, "coefficients": terms}
    larger = {}
    for name, length in lengths.items():
        if length > len(old := getattr(database, name)):
            larger[name] = np.zeros(max(length, 2 * len(old)), old.dtype)
            larger[name][: len(old)] = old
    if "literals" in larger:  # the caller has them listed anew
        larger |= {name: np.zeros(4 * len(larger["literals"]), np.int32) for name in ("watchers", "blockers")}
    return database._replace(**larger)


def with_any_integers(database: Database) -> Database:
    database = database._replace(**{name: getattr(database, name).astype(object, copy=False) for name in _EXACT})
    database.limit[0] = _LONG_LIMIT
    return database
