"""From the tokens of each line to the rule that it names."""

from graphenc.kernels.compiling import inline, kernel, signed, step, unsigned
from graphenc.proofs.checker.database import FALSE, MALFORMED, NO_RULE, OK, TRUE, Database, fail
from graphenc.proofs.checker.propagation import keep, recover
from graphenc.proofs.checker.rules import (
    add,
    add_to_witness,
    check_propagation,
    check_redundance,
    delete,
    delete_clause,
    divide,
    multiply,
    push_literal,
    push_row,
)
from graphenc.proofs.checker.stack import append, height, normalize, push_empty
from graphenc.proofs.checker.tokens import END, LITERAL, NUMBER, WORD, Tokens, word

OPB, CNF, VERIPB1, VERIPB3, DRAT = range(5)
"""What is being read. The rows of the first two are the formula's, and are taken as they are."""

_POL, _RUP, _RED, _DEL, _ID, _D = map(word, ["pol", "rup", "red", "del", "id", "d"])
_PLUS, _TIMES, _AT_LEAST, _ARROW, _COLON, _SEMICOLON = map(word, ["+", "*", ">=", "->", ":", ";"])


@kernel
def apply_lines(db: Database, tokens: Tokens, dialect: int) -> int:
    """Stop at the first line that has a fault, which is returned, with `counts.token` at its start."""
    counts = db.counts
    counts.fault = OK
    while counts.token < len(tokens.kinds) and counts.fault == OK:
        end = counts.token
        while tokens.kinds[unsigned(end)] != END:
            end += 1
        if end == counts.token:
            fail(db, NO_RULE)
        elif dialect == CNF or dialect == DRAT:  # noqa: SIM109
            _clause_line(db, tokens, counts.token, end, dialect)
        else:
            _line(db, tokens, counts.token, end, dialect)
        if counts.fault == OK:
            counts.token = end + 1
            if height(db):
                keep(db)
        _clean_up(db)
    return counts.fault


@inline
def _clean_up(db: Database) -> None:
    db.counts.top = db.counts.rows
    for plain in db.moved[: db.counts.moved]:
        db.images[plain] = db.images[plain + 1] = 0
    db.counts.moved = 0
    if db.counts.stale:
        recover(db)


@step
def _is(tokens: Tokens, at: int, value: int) -> bool:
    return tokens.kinds[unsigned(at)] == WORD and tokens.values[unsigned(at)] == value


@step
def _line(db: Database, tokens: Tokens, start: int, end: int, dialect: int) -> None:
    rule = tokens.values[start] if tokens.kinds[start] == WORD and dialect != OPB else -1
    if dialect != OPB and rule != _POL and rule != _RUP and rule != _RED and rule != _DEL:
        fail(db, NO_RULE)
        return
    if dialect != VERIPB1 or rule == _RUP:
        end -= 1
        if not _is(tokens, end, _SEMICOLON):
            fail(db, MALFORMED)
            return
    if rule == _POL:
        _polish(db, tokens, start + 1, end)
    elif rule == _DEL:
        _deletion(db, tokens, start + 1, end)
    else:
        rest = _row(db, tokens, start + (dialect != OPB))
        if rule == _RED and rest < end and _is(tokens, rest, _SEMICOLON if dialect == VERIPB1 else _COLON):
            _witness(db, tokens, rest + 1, end)
        elif rule == _RED or rest != end:
            fail(db, MALFORMED)
        if db.counts.fault == OK and rule == _RUP:
            check_propagation(db)
        if db.counts.fault == OK and rule == _RED:
            check_redundance(db)


@step
def _row(db: Database, tokens: Tokens, at: int) -> int:
    """Terms, `>=` and a degree. Returns the place just past them."""
    push_empty(db, signed(0))
    while db.counts.fault == OK and tokens.kinds[at] == NUMBER and tokens.kinds[at + 1] == LITERAL:
        append(db, tokens.values[at], tokens.values[at + 1])
        at += 2
    if not _is(tokens, at, _AT_LEAST) or tokens.kinds[at + 1] != NUMBER:
        fail(db, MALFORMED)
        return at
    db.degrees[db.counts.top] = tokens.values[at + 1]
    normalize(db)
    return at + 2


@step
def _polish(db: Database, tokens: Tokens, at: int, end: int) -> None:
    while at < end and db.counts.fault == OK:
        kind = tokens.kinds[unsigned(at)]
        value = tokens.values[unsigned(at)]
        at += 1
        if kind == NUMBER and _is(tokens, at, _TIMES):
            multiply(db, value)
            at += 1
        elif kind == NUMBER and _is(tokens, at, _D):
            divide(db, value)
            at += 1
        elif kind == NUMBER:
            push_row(db, value)
        elif kind == LITERAL:
            push_literal(db, value)
        elif value == _PLUS:
            add(db)
        else:
            fail(db, MALFORMED)
    if height(db) == 1:
        normalize(db)
    else:
        fail(db, MALFORMED)


@step
def _deletion(db: Database, tokens: Tokens, start: int, end: int) -> None:
    """`id`, and one row or more."""
    if end - start < 2 or not _is(tokens, start, _ID):
        fail(db, MALFORMED)
        return
    for at in range(start + 1, end):
        delete(db, tokens.values[at] if tokens.kinds[at] == NUMBER else 0)


@step
def _witness(db: Database, tokens: Tokens, start: int, end: int) -> None:
    """`x1 -> 0`, `x1 -> 1` or `x1 -> literal`, for one variable or more."""
    if start == end or (end - start) % 3:
        fail(db, MALFORMED)
        return
    for at in range(start, end, 3):
        plain = tokens.values[at]
        kind = tokens.kinds[at + 2]
        image = tokens.values[at + 2]
        maps = tokens.kinds[at] == LITERAL and not plain & 1 and _is(tokens, at + 1, _ARROW)
        if maps and (kind == LITERAL or (kind == NUMBER and 0 <= image <= 1)):
            add_to_witness(db, plain, image if kind == LITERAL else TRUE if image else FALSE)
        else:
            fail(db, MALFORMED)


@step
def _clause_line(db: Database, tokens: Tokens, start: int, end: int, dialect: int) -> None:
    """DIMACS literals and a 0. In DRAT they are a lemma, or come after `d`."""
    deleting = dialect == DRAT and _is(tokens, start, _D)
    start += deleting
    push_empty(db, signed(1))
    if start == end:
        fail(db, MALFORMED)
    for at in range(start, end):
        value = tokens.values[at]
        if tokens.kinds[at] != NUMBER or (value == 0) != (at == end - 1):
            fail(db, MALFORMED)
        elif value:
            append(db, signed(1), 2 * abs(value) + (value < 0))
    if db.counts.fault != OK:
        return
    first = db.literals[db.starts[db.counts.top]] if end - start > 1 else TRUE
    normalize(db)
    if deleting:
        delete_clause(db)
        db.counts.top = db.counts.rows
    elif dialect == DRAT and first == TRUE:
        check_propagation(db)
    elif dialect == DRAT:
        add_to_witness(db, signed(first), signed(TRUE))
        check_redundance(db)
