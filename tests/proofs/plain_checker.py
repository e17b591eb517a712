"""Format 1.2 in plain Python, as VeriPB treats it: a deleted row takes its consequences along, and `red` has a goal
for every row and for the objective. It shares nothing with the product's checker."""

from collections import Counter


def normal(terms, degree):
    """From (coefficient, signed variable) pairs. The variable 0 is the constant 1."""
    plain = Counter()
    for coefficient, literal in terms:
        plain[abs(literal)] += coefficient if literal >= 0 else -coefficient
        degree -= coefficient * (literal < 0)
    degree -= plain.pop(0, 0) + sum(c for c in plain.values() if c < 0)
    return {(v if c > 0 else -v): abs(c) for v, c in plain.items() if c}, degree


def literal(word):
    return -int(word[2:]) if word[0] == "~" else int(word[1:])


def pairs(words):
    return [(int(c), literal(x)) for c, x in zip(words[::2], words[1::2], strict=True)]


def parsed(words):
    at = words.index(">=")
    return normal(pairs(words[:at]), int(words[at + 1]))


def negated(row):
    return normal([(-c, x) for x, c in row[0].items()], 1 - row[1])


def image(row, witness):
    terms, degree = [], row[1]
    for x, c in row[0].items():
        to = witness.get(abs(x))
        if to in ("0", "1"):
            degree -= c * ((to == "1") == (x > 0))
        else:
            terms.append((c, x if to is None else literal(to) * (1 if x > 0 else -1)))
    return normal(terms, degree)


def conflict(rows):
    true, changed = set(), True
    while changed:
        changed = False
        for terms, degree in rows:
            slack = sum(c for x, c in terms.items() if -x not in true) - degree
            if slack < 0:
                return True
            forced = {x for x, c in terms.items() if c > slack and -x not in true} - true
            true, changed = true | forced, changed or bool(forced)
    return False


def polish(words, rows):
    stack = []
    for word, following in zip(words, [*words[1:], ""], strict=True):
        if following in ("*", "d"):
            (terms, degree), n = stack.pop(), int(word)
            change = (lambda c, n=n: c * n) if following == "*" else (lambda c, n=n: -(-c // n))
            stack.append(({x: change(c) for x, c in terms.items()}, change(degree)))
        elif word == "+":
            a, b = stack.pop(), stack.pop()
            stack.append(normal([(c, x) for x, c in [*a[0].items(), *b[0].items()]], a[1] + b[1]))
        elif word not in "*d":
            stack.append(rows[int(word)] if word.isdigit() else ({literal(word): 1}, 0))
    [row] = stack
    return row


def check(formula, proof):
    lines = [line.split() for line in formula.splitlines() if not line.startswith("*")]
    objective = pairs(lines.pop(0)[1:-1]) if lines[0][0] == "min:" else []
    rows, last = dict(enumerate(map(parsed, lines), 1)), len(lines)
    head, count, *steps, end = map(str.split, proof.splitlines())
    assert (" ".join(head), count) == ("pseudo-Boolean proof version 1.2", ["f", str(last)])
    for rule, *words in steps:
        if rule == "del":
            for number in words[1:]:
                assert int(number) > len(lines), "a row of the formula"
                del rows[int(number)]
            continue
        if rule == "o":
            true = set(map(literal, words))
            assert all(sum(c for x, c in terms.items() if x in true) >= degree for terms, degree in rows.values())
            row = normal([(-c, x) for c, x in objective], 1 - sum(c for c, x in objective if x in true))
        elif rule == "pol":
            row = polish(words, rows)
        elif rule == "rup":
            assert conflict([negated(row := parsed(words)), *rows.values()]), words
        else:
            row, rest = parsed(words), words[words.index(";") + 1 :]
            witness = {literal(x): to for x, to in zip(rest[::3], rest[2::3], strict=True)}
            assert rule == "red" and not any(x in witness for _, x in objective)
            known = [negated(row), *rows.values()]
            for goal in (image(each, witness) for each in [row, *rows.values()] if witness.keys() & map(abs, each[0])):
                same = goal in known or goal == image(known[0], dict.fromkeys(witness, "0"))
                assert goal[1] <= 0 or same or conflict([negated(goal), *known]), words
        rows[last := last + 1] = row
    assert end == ["c", str(last)] and sum(rows[last][0].values()) < rows[last][1]
