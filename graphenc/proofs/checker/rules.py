"""The rules of VeriPB that graphenc accepts, which include DRAT's. Each keeps satisfiable rows satisfiable.

A row says that a sum of terms, each a positive coefficient times a literal, is at least a degree. `parsing` puts a
line's row at the bottom of the `stack`, or has `pol` compute it there. It becomes known unless a rule calls `fail`.

VeriPB has more. It also weakens and saturates, takes subproofs, and lets a witness move the objective's variables.
"""

from graphenc.kernels.compiling import inline, signed, step, unsigned
from graphenc.proofs.checker.database import (
    DELETED,
    MALFORMED,
    MOVES_THE_SET,
    NOT_IMPLIED,
    NOT_REDUNDANT,
    OVERFLOW,
    TRUE,
    UNKNOWN_ROW,
    Database,
    fail,
)
from graphenc.proofs.checker.propagation import conflicts, fails, find_clause, forget, leads_to_conflict, settle, undo
from graphenc.proofs.checker.stack import append, height, normalize, pop, push_copy, push_empty, set_mass


@inline
def _is_known(db: Database, row: int) -> bool:
    return 1 <= row <= db.counts.rows and db.sizes[unsigned(row)] != DELETED


@inline
def _terms(db: Database, row: int) -> range:
    return range(db.starts[unsigned(row)], db.starts[unsigned(row)] + db.sizes[unsigned(row)])


# `pol`: cutting planes, in reverse Polish notation


@inline
def push_row(db: Database, row: int) -> None:
    if _is_known(db, row):
        push_copy(db, row)
    else:
        fail(db, UNKNOWN_ROW)


@step
def push_literal(db: Database, literal: int) -> None:
    """The axiom `literal >= 0`."""
    push_empty(db, signed(0))
    append(db, signed(1), literal)


@inline
def add(db: Database) -> None:
    """`+`. The two rows lie end to end, so their terms need not move."""
    if height(db) < 2:
        fail(db, MALFORMED)
        return
    upper = unsigned(db.counts.top)
    pop(db)
    row = unsigned(db.counts.top)
    db.sizes[row] += db.sizes[upper]
    db.degrees[row] += db.degrees[upper]
    set_mass(db, db.masses[row] + db.masses[upper])
    if db.sizes[row] > 2 * len(db.values):  # or it might grow and grow
        normalize(db)


@step
def multiply(db: Database, factor: int) -> None:
    """`*`, by a number that is not negative."""
    row = db.counts.top
    if not height(db) or factor < 0:
        fail(db, MALFORMED)
    elif db.masses[row] > db.limit[0] // max(1, factor):
        fail(db, OVERFLOW)
    else:
        for i in _terms(db, row):
            db.coefficients[unsigned(i)] *= factor
        db.degrees[row] *= factor
        db.masses[row] *= factor


@step
def divide(db: Database, divisor: int) -> None:
    """`d`, by a positive number. Each coefficient and the degree is rounded up."""
    if not height(db) or divisor <= 0:
        fail(db, MALFORMED)
        return
    normalize(db)
    row = db.counts.top
    db.degrees[row] = -(-db.degrees[row] // divisor)
    mass = abs(db.degrees[row])
    for i in _terms(db, row):
        coefficient = db.coefficients[unsigned(i)]
        db.coefficients[unsigned(i)] = 1 if coefficient <= divisor else (coefficient - 1) // divisor + 1
        mass += db.coefficients[unsigned(i)]
    db.masses[row] = mass


# `rup`: reverse unit propagation


@step
def _negate(db: Database) -> None:
    """A sum that is not at least d is at most d - 1."""
    row = db.counts.top
    for i in _terms(db, row):
        db.coefficients[unsigned(i)] = -db.coefficients[unsigned(i)]
    db.degrees[row] = 1 - db.degrees[row]
    normalize(db)


@step
def check_propagation(db: Database) -> None:
    """The known rows and the new one's negation must propagate to a conflict."""
    push_copy(db, db.counts.rows + 1)
    _negate(db)
    if not leads_to_conflict(db):
        fail(db, NOT_IMPLIED)
    pop(db)


# `red`: redundance. In DRAT it is RAT, with the witness that makes a lemma's first literal true


@step
def add_to_witness(db: Database, literal: int, image: int) -> None:
    """The image is a literal, TRUE or FALSE. The objective stays as it is, since its variables may not move."""
    if db.images[literal]:
        fail(db, MALFORMED)
    elif literal >> 1 <= db.counts.frozen:
        fail(db, MOVES_THE_SET)
    else:
        db.images[literal] = 1 + image
        db.images[literal ^ 1] = 1 + (image ^ 1)
        db.moved[db.counts.moved] = literal & -2
        db.counts.moved += 1


@step
def check_redundance(db: Database) -> None:
    """Where the known rows hold and the new one fails, the witness must make all of them hold."""
    settle(db)
    new = db.counts.rows + 1
    assigned = db.counts.assigned
    push_copy(db, new)
    _negate(db)
    if not conflicts(db):
        oldest = new  # of the rows that have a variable of the witness
        for plain in db.moved[: db.counts.moved]:
            oldest = min(oldest, db.first_rows[plain] or new)
        for row in range(oldest, new + 1):
            if (row == new or _is_changed(db, row)) and not _image_follows(db, row):
                fail(db, NOT_REDUNDANT)
                break
    undo(db, assigned)
    pop(db)


@inline
def _is_changed(db: Database, row: int) -> bool:
    """A literal that the witness makes true can't make its row fail. A deleted row has no terms."""
    changed = False
    for i in _terms(db, row):
        changed |= db.images[unsigned(db.literals[unsigned(i)])] > 1 + TRUE
    return changed


@step
def _image_follows(db: Database, row: int) -> bool:
    """Its negation must propagate to a conflict, or contradict the new row's negation, or a known row of its size."""
    push_copy(db, row)
    goal = db.counts.top
    for i in _terms(db, goal):
        if db.images[db.literals[i]]:
            db.literals[i] = db.images[db.literals[i]] - 1
    _negate(db)
    follows = leads_to_conflict(db) or _contradicts(db, goal - 1)
    for known in range(1, 1 if follows else db.counts.rows + 1):
        if db.sizes[unsigned(known)] == db.sizes[goal] and _contradicts(db, known):
            follows = True
            break
    pop(db)
    return follows


@step
def _contradicts(db: Database, row: int) -> bool:
    """Whether this row and the top one add up to one that can't hold."""
    assigned = db.counts.assigned
    push_copy(db, db.counts.top)
    push_copy(db, row)
    add(db)
    normalize(db)
    failed = fails(db, db.counts.top)
    undo(db, assigned)
    pop(db)
    return failed


# Deleting


@inline
def delete(db: Database, row: int) -> None:
    """`del id`. What was propagated from the row goes with it."""
    if _is_known(db, row):
        forget(db, row)
    else:
        fail(db, UNKNOWN_ROW)


@step
def delete_clause(db: Database) -> None:
    """DRAT's `d`, for the clause on the stack. As in drat-trim, it stays if it is unknown or has propagated."""
    row = find_clause(db)
    if row and not db.supports[row]:
        forget(db, row)


def is_contradiction(db: Database, row: int) -> bool:
    """`c`, or the conclusion: the row says that 0 is at least 1, or more."""
    return bool(row and db.sizes[row] == 0 and db.degrees[row] > 0)
