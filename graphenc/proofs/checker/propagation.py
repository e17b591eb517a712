"""Unit propagation. A clause watches two of its literals, and any other row all of them.

What follows from the known rows alone stays assigned between lines, and is found anew if one of its reasons is deleted.
A row that is no clause is watched only once a step has failed without it, since most are deleted before that.
"""

from graphenc.kernels.compiling import inline, kernel, signed, step, unsigned
from graphenc.proofs.checker.database import DELETED, FALSE, Database

_LONGEST_CLAUSE = 2000  # in a longer one, looking for a literal to watch would take quadratic time


@inline
def is_false(db: Database, literal: int) -> bool:
    return db.values[unsigned(literal ^ 1)] != 0


@inline
def _assign(db: Database, literal: int, reason: int) -> None:
    db.reasons[unsigned(literal)] = reason
    db.trail[unsigned(db.counts.assigned)] = literal
    db.counts.assigned += 1
    db.values[unsigned(literal)] = db.counts.assigned


@step
def undo(db: Database, assigned: int) -> None:
    """Go back to where so many literals were assigned, and nothing more followed."""
    for i in range(assigned, db.counts.assigned):
        db.values[unsigned(db.trail[unsigned(i)])] = 0
    for i in range(db.counts.queued):
        db.pending[unsigned(db.queue[unsigned(i)])] = 0
    db.counts.assigned, db.counts.visited, db.counts.queued = assigned, assigned, 0


@step
def fails(db: Database, row: int) -> bool:
    """Whether the row can no longer hold. If it can, the literals that it can't do without become true."""
    start = db.starts[row]
    slack = -db.degrees[row]
    largest = 0
    if db.sizes[row] == DELETED:
        return False
    for i in range(start, start + db.sizes[row]):
        coefficient = db.coefficients[unsigned(i)] * (not is_false(db, db.literals[unsigned(i)]))
        slack += coefficient
        largest = max(largest, coefficient)
    for i in range(start, start + db.sizes[row] if 0 <= slack < largest else start):
        literal = signed(db.literals[unsigned(i)])
        if db.coefficients[unsigned(i)] > slack and not db.values[unsigned(literal)] and not is_false(db, literal):
            _assign(db, literal, row)
    if slack < 0:
        db.counts.failed = row
    return slack < 0


@step
def conflicts(db: Database) -> bool:
    """Propagate over the watched rows, and the stack but for its first row, which is yet to be proved.

    In a check, the stack and the newest row are looked at first, since they mostly decide.
    """
    counts = db.counts
    while not counts.refuted:
        for row in range(counts.top, counts.rows - (counts.top > counts.rows), -1):
            if row != counts.rows + 1 and fails(db, row):
                return True
        while counts.visited == counts.assigned and counts.queued:
            counts.queued -= 1
            db.pending[db.queue[counts.queued]] = 0
            if fails(db, signed(db.queue[counts.queued])):
                return True
        if counts.visited == counts.assigned:
            return False
        for _ in range(counts.assigned - counts.visited):
            counts.visited += 1
            if _visit(db, db.trail[unsigned(counts.visited - 1)] ^ 1):
                return True
    return True


@step
def leads_to_conflict(db: Database) -> bool:
    """As `conflicts`, over all the known rows, and with nothing left assigned."""
    while True:
        assigned = db.counts.assigned
        found = conflicts(db)
        undo(db, assigned)
        if found or db.counts.settled == db.counts.rows:
            return found
        settle(db)


@inline
def _visit(db: Database, false: int) -> bool:
    """Look at the rows that watch a literal that has become false. Returns whether a clause fails."""
    at = db.lists[unsigned(false)]
    end, failed = at + db.lengths[unsigned(false)], False
    while at < end and not failed:
        blocker, stays = db.blockers[unsigned(at)], True
        if not db.values[unsigned(blocker)]:
            row = signed(db.watchers[unsigned(at)])
            stays = db.sizes[unsigned(row)] != DELETED
            if stays and blocker == FALSE and not db.pending[unsigned(row)]:
                db.pending[unsigned(row)], db.queue[unsigned(db.counts.queued)] = 1, row
                db.counts.queued += 1
            elif stays and blocker != FALSE:
                other = signed(blocker)
                if db.sizes[unsigned(row)] > 2:
                    other = db.blockers[unsigned(at)] = _rewatch(db, row, false)
                    stays = other != FALSE
                failed = stays and is_false(db, other)
                if failed:
                    db.counts.failed = row
                elif stays and not db.values[unsigned(other)]:
                    _assign(db, other, row)
        if stays:
            at += 1
        else:
            end -= 1
            db.watchers[unsigned(at)], db.blockers[unsigned(at)] = (
                db.watchers[unsigned(end)],
                db.blockers[unsigned(end)],
            )
    db.lengths[unsigned(false)] = end - db.lists[unsigned(false)]
    return failed


@inline
def _rewatch(db: Database, clause: int, false: int) -> int:
    """Watch another literal in place of `false`, and return FALSE; or return the other one that is watched."""
    start = db.starts[unsigned(clause)]
    place = start + (db.literals[unsigned(start)] != false)
    other = signed(db.literals[unsigned(2 * start + 1 - place)])
    for i in range(start + 2, start if db.values[unsigned(other)] else start + db.sizes[unsigned(clause)]):
        if not is_false(db, db.literals[unsigned(i)]):
            _swap(db, i, place)
            _watch(db, signed(db.literals[unsigned(place)]), clause, other)
            return FALSE
    return other


@inline
def _swap(db: Database, i: int, j: int) -> None:
    a, b = unsigned(i), unsigned(j)
    db.literals[a], db.literals[b] = db.literals[b], db.literals[a]
    db.coefficients[a], db.coefficients[b] = db.coefficients[b], db.coefficients[a]


@inline
def _watch(db: Database, literal: int, row: int, blocker: int) -> None:
    own = unsigned(literal)
    if db.lengths[own] == db.capacities[own]:
        _enlarge(db, literal)
    at = unsigned(db.lists[own] + db.lengths[own])
    db.watchers[at], db.blockers[at] = row, blocker
    db.lengths[own] += 1


@step
def _enlarge(db: Database, literal: int) -> None:
    old, new = db.lists[literal], db.counts.watchers
    for i in range(db.lengths[literal]):
        db.watchers[new + i], db.blockers[new + i] = db.watchers[old + i], db.blockers[old + i]
    db.lists[literal], db.capacities[literal] = new, max(1, 2 * db.lengths[literal])
    db.counts.watchers += db.capacities[literal]


@step
def _is_clause(db: Database, row: int) -> bool:
    start = db.starts[row]
    if not 2 <= db.sizes[row] <= _LONGEST_CLAUSE or db.degrees[row] <= 0:
        return False
    for i in range(start, start + db.sizes[row]):  # noqa: SIM110
        if db.coefficients[unsigned(i)] < db.degrees[row]:
            return False
    return True


@inline
def _is_watched_at_once(db: Database, row: int) -> bool:
    return db.sizes[row] <= 1 or _is_clause(db, row)


@step
def _watch_row(db: Database, row: int) -> None:
    start = front = db.starts[row]
    clause = _is_clause(db, row)
    for i in range(start, start + db.sizes[row]):
        if not clause:
            _watch(db, signed(db.literals[unsigned(i)]), row, FALSE)
        elif front < start + 2 and not is_false(db, db.literals[unsigned(i)]):
            _swap(db, i, front)
            front += 1
    for i in range(2 if clause else 0):
        _watch(db, signed(db.literals[start + i]), row, signed(db.literals[start + 1 - i]))


@step
def _draw_conclusions(db: Database, row: int) -> None:
    """From a row that is watched, with nothing assumed."""
    counts = db.counts
    if counts.refuted:
        return
    assigned = counts.assigned
    top = counts.top
    counts.top = counts.rows
    if fails(db, row) or (counts.assigned > assigned and conflicts(db)):
        counts.refuted = 1
        db.supports[counts.failed] += 1
    counts.top = top
    for literal in db.trail[assigned : counts.assigned]:
        db.supports[db.reasons[literal]] += 1


@step
def keep(db: Database) -> None:
    """The stack's only row, which is normalized, is known from now on."""
    row = db.counts.rows = db.counts.rows + 1
    start = db.starts[row]
    db.counts.terms += db.sizes[row]
    for i in range(start, db.counts.terms):
        plain = unsigned(db.literals[unsigned(i)] & -2)
        db.first_rows[plain] = db.first_rows[plain] or row
    if db.sizes[row] == 1 and db.degrees[row] > 0 and db.values[db.literals[start]]:  # so its old reason may go
        db.supports[db.reasons[db.literals[start]]] -= 1
        db.reasons[db.literals[start]] = row
        db.supports[row] += 1
    if _is_watched_at_once(db, row):
        _watch_row(db, row)
        _draw_conclusions(db, row)


@step
def settle(db: Database) -> None:
    """Watch all the known rows. Nothing may be assumed."""
    for row in range(db.counts.settled + 1, db.counts.rows + 1):
        if not _is_watched_at_once(db, row):
            _watch_row(db, row)
            _draw_conclusions(db, row)
    db.counts.settled = db.counts.rows


@inline
def forget(db: Database, row: int) -> None:
    """It must be followed by `recover`, if it leaves the assignment stale."""
    db.sizes[row] = DELETED
    if db.supports[row]:
        db.counts.stale = 1


@step
def recover(db: Database) -> None:
    """Find anew what follows from the rows alone."""
    undo(db, signed(1))
    db.counts.refuted = db.counts.stale = 0
    for row in range(1, db.counts.rows + 1):
        db.supports[row] = 0
    for row in range(1, db.counts.rows + 1):
        if row <= db.counts.settled or _is_watched_at_once(db, row):
            _draw_conclusions(db, row)


@step
def find_clause(db: Database) -> int:
    """A known clause with the literals of the stack's top row, or 0."""
    start = db.starts[db.counts.top]
    size = db.sizes[db.counts.top]
    found = 0
    for literal in db.literals[start : start + size]:
        db.sums[literal] = 1
    for literal in db.literals[start : start + size]:
        at = db.lists[literal]
        while not found and at < db.lists[literal] + db.lengths[literal]:
            row = db.watchers[at]
            shared = 0
            for i in range(db.starts[row], db.starts[row] + (size if db.sizes[row] == size else 0)):
                shared += db.sums[db.literals[i]]
            found = row if shared == size else 0
            at += 1
    for literal in db.literals[start : start + size]:
        db.sums[literal] = 0
    return found


@kernel
def compact(db: Database) -> None:
    """Free the terms of the deleted rows, and list the watchers anew."""
    db.counts.terms = db.counts.watchers = 0
    for literal in range(len(db.lengths)):
        db.lengths[literal] = db.capacities[literal] = 0
    for row in range(1, db.counts.rows + 1):
        if db.sizes[row] != DELETED:
            old = db.starts[row]
            new = db.starts[row] = db.counts.terms
            for i in range(db.sizes[row]):
                db.literals[new + i] = db.literals[old + i]
                db.coefficients[new + i] = db.coefficients[old + i]
            db.counts.terms += db.sizes[row]
            if row <= db.counts.settled or _is_watched_at_once(db, row):
                _watch_row(db, row)
