"""Core-guided MaxSAT, as a proof. It is RC2's algorithm, OLL (Morgado, Dodaro and Marques-Silva 2014), run again.

A partition into cliques bounds the weight, and a *loss* is a literal which says that a set falls short of that at one
clique. A *core* is some losses of which one must happen, so the least of their weights comes off the bound. That two or
more of them happen are new losses. The solver's lemmas imply the cores, and the cores add up to the bound.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np

from graphenc.heuristics.partitions import members
from graphenc.proofs.lemmas import Solver
from graphenc.proofs.parts import Part
from graphenc.proofs.steps import BetterSolution, Proof, Supposed, at_most_one, rows_within, summed, times

_BRIEFLY = 1000  # conflicts, for a question that only improves a core


class _Counter:
    """A totalizer over some losses, with only the outputs that are asked for."""

    def __init__(self, solver: Solver, losses: list[int]) -> None:
        self.solver = solver
        self.losses = losses
        half = len(losses) // 2
        self.halves = [_Counter(solver, losses[:half]), _Counter(solver, losses[half:])] if half else []
        self.outputs: dict[int, Supposed] = {}

    def at_least(self, count: int) -> Supposed:
        if count not in self.outputs:
            proof = self.solver.proof
            output = self.outputs[count] = proof.suppose_more([(1, loss) for loss in self.losses], count - 1)
            if not self.halves:
                self.solver.add(clause := [output.variable, -self.losses[0]])
                proof.imply(clause)
            for first in range(count + 1 if self.halves else 0):
                self._add_up([first, count - first], output)
        return self.outputs[count]

    def _add_up(self, counts: list[int], output: Supposed) -> None:
        if any(count > len(half.losses) for half, count in zip(self.halves, counts, strict=True)):
            return
        proof = self.solver.proof
        inputs = [half.at_least(count) for half, count in zip(self.halves, counts, strict=True) if count]
        clause = [output.variable, *(-each.variable for each in inputs)]
        total = proof.combine(summed([output.converse, *(each.row for each in inputs)]))
        proof.imply(clause)
        proof.delete([total])
        self.solver.add(clause)


@dataclass
class _Core:
    weight: int
    counter: _Counter
    outputs: list[Supposed] = field(default_factory=list)  # that 2, 3, ... of its losses happen

    def term(self, proof: Proof) -> str:
        """Its losses are at least one more than its outputs. Each output comes in by a division."""
        words = [str(proof.imply(self.counter.losses))]
        words += [f"{count - 1} * {output.row} + {count} d" for count, output in enumerate(self.outputs, 2)]
        return times(" ".join(words), self.weight)


class _Search:
    def __init__(self, solver: Solver, weights: dict[int, int]) -> None:
        self.solver = solver
        self.weights = weights  # that each loss has left
        self.cores: list[_Core] = []
        self.lost = 0
        self._last_of: dict[int, _Core] = {}  # by its last output

    def run(self, goal: int) -> None:
        """The heavy losses come first. A core's outputs wait until the other losses have no core left."""
        level = max(self.weights.values())
        waiting: list[_Core] = []
        while self.lost < goal:
            losses = self.solver.core([loss for loss, weight in self.weights.items() if weight >= level])
            if losses is not None:
                waiting += self._charge(self._minimal(losses))
            elif waiting:
                while waiting and self.lost < goal:
                    waiting += self._extend(waiting.pop())
            elif lighter := [weight for weight in self.weights.values() if weight < level]:
                level = min(max(lighter), max(1, level // 2))
            else:
                raise BetterSolution

    def _minimal(self, losses: list[int]) -> list[int]:
        for loss in sorted(losses, key=self.weights.__getitem__):
            if loss in losses and len(losses) > 1:
                losses = self.solver.core([each for each in losses if each != loss], _BRIEFLY) or losses
        return losses

    def _charge(self, losses: list[int]) -> list[_Core]:
        """Returns the cores that need their next output."""
        core = _Core(min(self.weights[loss] for loss in losses), _Counter(self.solver, losses))
        self.cores.append(core)
        self.lost += core.weight
        for loss in losses:
            self.weights[loss] -= core.weight
            if not self.weights[loss]:
                del self.weights[loss]
        return [core, *(self._last_of.pop(loss) for loss in losses if loss in self._last_of)]

    def _extend(self, core: _Core) -> list[_Core]:
        """By an output, which may be a core by itself."""
        count = len(core.outputs) + 2
        if count > len(core.counter.losses):
            return []
        core.outputs.append(core.counter.at_least(count))
        loss = core.outputs[-1].variable
        self.weights[loss] = core.weight
        self._last_of[loss] = core
        return self._charge([loss]) if self.solver.core([loss], _BRIEFLY) else []


def by_cores(part: Part, classes: np.ndarray, most: int, proof: Proof) -> list[str]:
    """The terms of the bound. As in the `partition` encoding, a class has a loss for each drop in its weights."""
    graph = part.conflicts
    variables = part.variables.tolist()
    neighbors = part.neighbors()
    items, starts = members(classes, graph.weights)
    terms = []
    weights = {}
    with Solver(proof, "Glucose4") as solver:
        for clause in (-part.variables[graph.edges]).tolist():
            solver.add(clause)
        for start, end in pairwise(starts.tolist()):
            clique = items[start:end].tolist()
            for size, drop in enumerate((-np.diff(graph.weights[clique], append=0)).tolist(), 1):
                if drop:
                    heaviest = clique[:size]
                    loss, (_, *apart) = proof.define_all([-variables[v] for v in heaviest])
                    solver.add([loss, *(variables[v] for v in heaviest)])
                    terms.append(times(at_most_one([*rows_within(heaviest, neighbors), apart]), drop))
                    weights[loss] = drop
        search = _Search(solver, weights)
        search.run(sum(weights.values()) - most)
        solver.write_lemmas(deleting=False)  # each core needs those of its own moment
    return terms + [core.term(proof) for core in search.cores]
