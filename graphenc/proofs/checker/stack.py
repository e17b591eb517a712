"""The stack of rows that a line is working on. They lie above the known rows, and only the top one changes.

No number passes `db.limit[0]` unnoticed. In a kernel that is 2^58, so a sum of a few still fits int64.
"""

from graphenc.kernels.compiling import inline, signed, step, unsigned
from graphenc.proofs.checker.database import FULL, OVERFLOW, Database, fail


@inline
def height(db: Database) -> int:
    return db.counts.top - db.counts.rows


@inline
def push_empty(db: Database, degree: int) -> None:
    """A row with no terms yet."""
    below = unsigned(db.counts.top)
    row = below + unsigned(1)
    db.starts[row] = db.starts[below] + db.sizes[below] if height(db) else db.counts.terms
    db.sizes[row] = 0
    db.degrees[row] = degree
    db.masses[row] = abs(degree)
    db.counts.top += 1


@inline
def pop(db: Database) -> None:
    db.counts.top -= 1


@inline
def set_mass(db: Database, mass: int) -> None:
    db.masses[unsigned(db.counts.top)] = mass
    if mass > db.limit[0]:
        fail(db, OVERFLOW)


@step
def append(db: Database, coefficient: int, literal: int) -> None:
    row = db.counts.top
    end = db.starts[row] + db.sizes[row]
    if end == len(db.literals):
        fail(db, FULL)
        return
    db.literals[end] = literal
    db.coefficients[end] = coefficient
    db.sizes[row] += 1
    set_mass(db, db.masses[row] + abs(coefficient))


@inline
def push_copy(db: Database, source: int) -> None:
    push_empty(db, db.degrees[unsigned(source)])
    row = unsigned(db.counts.top)
    start = db.starts[row]
    theirs = db.starts[unsigned(source)]
    size = db.sizes[unsigned(source)]
    if start + size > len(db.literals):
        fail(db, FULL)
        size = 0
    for i in range(size):
        db.literals[unsigned(start + i)] = db.literals[unsigned(theirs + i)]
        db.coefficients[unsigned(start + i)] = db.coefficients[unsigned(theirs + i)]
    db.sizes[row] = size
    db.masses[row] = db.masses[unsigned(source)]


@step
def normalize(db: Database) -> None:
    """Leave one term for each variable, with a positive coefficient, by x + ~x = 1."""
    row = db.counts.top
    start = end = db.starts[row]
    degree = db.degrees[row]
    mass = 0
    for i in range(start, start + db.sizes[row]):
        db.sums[unsigned(db.literals[unsigned(i)])] += db.coefficients[unsigned(i)]
    for i in range(start, start + db.sizes[row]):
        plain = signed(db.literals[unsigned(i)]) & -2
        if_true = db.sums[unsigned(plain)]
        if_false = db.sums[unsigned(plain + 1)]
        db.sums[unsigned(plain)] = db.sums[unsigned(plain + 1)] = 0
        degree -= min(if_true, if_false) if plain else if_true
        db.literals[unsigned(end)] = plain + (if_false > if_true)
        db.coefficients[unsigned(end)] = difference = abs(if_true - if_false) if plain else 0
        end += difference != 0  # with no branch, since none could be predicted
        mass += difference
    db.sizes[row] = end - start
    db.degrees[row] = degree
    set_mass(db, mass + abs(degree))
