"""Seeded small problems with side constraints, and their optima by brute force. Nothing here uses graphenc's checks."""

import random
from dataclasses import dataclass
from decimal import Decimal
from itertools import combinations, product

import networkx as nx

import graphenc
from graphenc import options as option_table
from graphenc.drivers.defaults import with_defaults
from graphenc.drivers.stages import carry_out
from graphenc.errors import unheard
from graphenc.problems.fixing import problem_on
from graphenc.problems.result import CheckedBounds, result_of
from graphenc.problems.table import find_problem

SETS = ["clique", "independent-set", "vertex-cover"]
COLORINGS = ["coloring", "clique-cover", "edge-coloring"]
PALETTES = ["fewest-conflicts", "recoloring"]


@dataclass
class Job:
    problem: str
    network: nx.Graph
    keywords: dict
    rules: list  # each takes a solution, and says whether it holds
    colors: range = range(0)

    @property
    def items(self):
        return sorted(self.network.edges) if self.problem == "edge-coloring" else list(self.network)

    def value(self, solution):
        """None if it is not valid."""
        network = self.network
        if not all(rule(solution) for rule in self.rules):
            return None
        if self.problem in SETS:
            free = set(network) - set(solution) if self.problem == "vertex-cover" else solution
            if self.problem != "clique" and any(network.has_edge(v, v) for v in free):
                return None
            fits = all(network.has_edge(u, v) == (self.problem == "clique") for u, v in combinations(free, 2))
            return sum(network.nodes[v]["weight"] for v in solution) if fits else None
        assert list(solution) == self.items
        conflicts = sum(self._conflict(a, b) for a, b in combinations(solution, 2) if solution[a] == solution[b])
        if self.problem in PALETTES and not set(solution.values()) <= set(self.colors):
            return None
        if self.problem == "fewest-conflicts":
            return conflicts
        if conflicts:
            return None
        if self.problem == "recoloring":
            return sum(solution[v] != color for v, color in self.keywords["start"].items())
        return len(set(solution.values()))

    def _conflict(self, a, b):
        if self.problem == "edge-coloring":
            return bool(set(a) & set(b))
        return self.network.has_edge(a, b) != (self.problem == "clique-cover")

    def optimum(self):
        items = self.items
        if self.problem in SETS:
            solutions = (list(part) for size in range(len(items) + 1) for part in combinations(items, size))
        else:
            solutions = (dict(zip(items, row, strict=True)) for row in product(self.colors, repeat=len(items)))
        values = [value for solution in solutions if (value := self.value(solution)) is not None]
        return (max if self.maximizes else min)(values, default=None)

    @property
    def maximizes(self):
        return self.problem in ("clique", "independent-set")

    def solve(self, **keywords):
        """In this process, which is quicker than `graphenc.solve`."""
        problem = find_problem(self.problem)
        options = with_defaults(problem, option_table.parse({"threads": 1, **self.keywords, **keywords}))
        with unheard():
            stated = problem_on(problem, graphenc.read_graph(self.network, **options.reading()), options)
            bounds = CheckedBounds(stated, options.k)
            carry_out(bounds, options)
        return result_of(self.problem, bounds.standing(), bounds.answer, stated.labels)

    def assert_right(self, result, best):
        assert (result.status, result.value) == ("infeasible" if best is None else "optimal", best), self
        assert best is None or self.value(result.solution) == best, self


def job(problem, seed, kinds=("limits", "listed", "own")):
    """It has the first of these kinds of constraint, and maybe the others. "listed" is allowed or fixed ones."""
    dice = random.Random(f"{problem} {seed}")
    order = dice.choice([1, 5, 7, 8, 9] if problem in SETS else [1, 3, 4, 5, 5])
    network = nx.gnp_random_graph(order, dice.choice([0.2, 0.5, 0.7]), seed)
    if problem == "edge-coloring":
        network.remove_edges_from(list(network.edges)[5:])
        network.add_edge(0, 1)
    weights, prices = (dice.choice([(1, 1), (1, 9), (1, 9), (-4, 9)]) for _ in range(2))
    unit = dice.choice([1, 1, Decimal("0.1")])
    for v in network:
        weight = dice.randint(*weights) if problem in SETS else 1
        network.add_node(v, weight=weight, price=dice.randint(*prices) * unit, sector=dice.choice("abc"))
    made = Job(problem, network, {"at_most": [], "at_least": []}, [])
    made.colors = range(1, len(made.items) + 1)
    if problem in PALETTES:
        made.keywords["colors"] = dice.randint(1, 4)
        made.colors = range(1, made.keywords["colors"] + 1)
    if problem == "recoloring":
        made.keywords["start"] = {v: dice.randint(1, 4) for v in network if dice.random() < 0.8}
    for kind in [*kinds[:1], *(kind for kind in kinds[1:] if dice.random() < 0.3)]:
        _ADDERS[kind](made, dice, unit)
    return made


def _add_limits(made, dice, unit):
    nodes = made.network.nodes
    for _ in range(dice.randint(1, 2)):
        column = dice.choice([None, "price"]) if made.problem != "edge-coloring" else None
        group = dice.choice([None, "sector"]) if made.problem in SETS else "color"
        most = dice.random() < (0.3 if made.problem == "vertex-cover" else 0.65)
        number = dice.randint(-1, 18 if most else 9) * unit if column else dice.randint(1, 3 if most else 2)
        text = (f"{column}=" if column else "") + str(number) + (f" per {group}" if group else "")
        made.keywords["at_most" if most else "at_least"].append(text)

        def holds(solution, column=column, group=group, most=most, number=number):
            if group == "color":
                parts = [[v for v in solution if solution[v] == color] for color in set(solution.values())]
            elif group:
                parts = [[v for v in solution if nodes[v][group] == name] for _, name in nodes(group)]
            else:
                parts = [solution]
            totals = [sum(nodes[v][column] if column else 1 for v in part) for part in parts]
            return all(total <= number if most else total >= number for total in totals)

        made.rules.append(holds)


def _add_listed(made, dice, unit):
    items = made.items
    first, second = dice.choice(items), dice.choice(items)
    if made.problem in SETS:
        made.keywords |= {"include": [first], "exclude": [second], "at_least": [*made.keywords["at_least"], "1"]}
        made.rules.append(lambda solution: first in solution and second not in solution)
        if made.problem != "clique" and dice.random() < 0.5:
            made.network.add_edge(items[-1], items[-1])
            made.keywords["loops"] = "keep"
        return
    colors = list(range(1, len(items) + 1))
    allowed = {v: dice.sample(colors, dice.randint(1, min(3, len(colors)))) for v in items if dice.random() < 0.7}
    made.keywords["allowed"] = allowed
    made.rules.append(lambda solution: all(solution[v] in listed for v, listed in allowed.items()))
    if dice.random() < 0.3:
        made.keywords["precolor"] = {first: colors[-1]}
        made.rules.append(lambda solution: solution[first] == colors[-1])


def _add_own(made, dice, unit):
    items = made.items
    u, v = dice.randrange(len(items)), dice.randrange(len(items))
    a, b = items[u], items[v]

    def implies(model, x, graph):
        model.any_of(-x[u], x[v])

    def odd(model, x, graph):  # with variables of its own
        parity = model.variables("parity", len(x) + 1)
        model.any_of(-parity[0])
        model.any_of(parity[-1])
        for one, other in product((1, -1), repeat=2):
            model.any_of(-one * parity[:-1], -other * x, -one * other * parity[1:])

    def one_of_three(model, x, graph):
        model.at_most_one(x[:3])
        model.at_least(x, 2, when=x[u])

    def before(model, x, graph):
        for color in range(x.shape[1]):
            model.any_of(-x[u, color], -x[v, : color + 1])

    def pairs(model, x, graph):
        model.at_most(x.T, 2)

    def not_first(model, x, graph):
        model.any_of(-x[u, 0])
        model.at_most_one(x[:, 0])

    def full_if_used(model, x, graph):
        used = model.variables("used", x.shape[1])
        model.any_of(-x, used)
        model.at_least(x.T, 2, when=used)

    def counts(solution):
        return [list(solution.values()).count(color) for color in solution.values()]

    if made.problem in SETS:
        choices = {
            implies: lambda s: a not in s or b in s,
            odd: lambda s: len(s) % 2 == 1,
            one_of_three: lambda s: len(set(items[:3]) & set(s)) <= 1 and (a not in s or len(s) >= 2),
        }
    else:
        choices = {
            implies: lambda s: s[a] == s[b],
            before: lambda s: s[a] < s[b],
            pairs: lambda s: max(counts(s)) <= 2,
            not_first: lambda s: s[a] != 1 and list(s.values()).count(1) <= 1,
            full_if_used: lambda s: min(counts(s)) >= 2,
        }
    made.keywords["constraints"] = function = dice.choice(list(choices))
    made.rules.append(choices[function])


_ADDERS = {"limits": _add_limits, "listed": _add_listed, "own": _add_own}
