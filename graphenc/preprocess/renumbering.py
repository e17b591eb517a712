"""`--renumber`: the same instance with its vertices in a random order. Each keeps its weight."""

from graphenc.model.permutations import permutation
from graphenc.preprocess.reduction import Lift, Reduced, Reduction
from graphenc.problems.bounds import Bounds


def renumbering(order: int, seed: int) -> Lift:
    return Lift(order, permutation(seed, "vertices", order))


class Renumbered(Reduced):
    """Unlike a reduction it offers and proves nothing itself, so a search differs only by the order."""

    def __init__(self, parent: Bounds, seed: int) -> None:
        lift = renumbering(parent.instance.order, seed)
        instance = parent.instance.reordered(lift.kept)
        self.parent = parent
        self.reduction = Reduction(instance, lift)
        Bounds.__init__(self, instance, parent.target, parent.journal)
