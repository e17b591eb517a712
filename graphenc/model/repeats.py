"""Dropping clauses that a model has twice. They would count in its size, and tell a solver nothing."""

from collections import defaultdict

import numpy as np

from graphenc.model.model import Model


def drop_repeats(model: Model, widest: int) -> None:
    """Of equal hard clauses of up to `widest` literals, keep the first. The others stay in their order."""
    places_by_width = defaultdict(list)
    for place, block in enumerate(model.hard):
        if block.shape[1] <= widest:
            places_by_width[block.shape[1]].append(place)
    for places in places_by_width.values():
        blocks = [model.hard[place] for place in places]
        if _may_repeat(blocks):
            for place, block in zip(places, _distinct(blocks), strict=True):
                model.hard[place] = block
    model.hard = [block for block in model.hard if len(block)]


def _may_repeat(blocks: list[np.ndarray]) -> bool:
    """Most formulas have no repeat, which a hash for each clause shows far sooner than comparing clauses does."""
    hashes = np.concatenate([sum(map(_scattered, block.T)) for block in blocks])
    hashes.sort()
    return bool((hashes[1:] == hashes[:-1]).any())


def _scattered(literals: np.ndarray) -> np.ndarray:
    words = literals.astype(np.uint64)
    words *= np.uint64(0x9E3779B97F4A7C15)
    words ^= words >> np.uint64(29)
    words *= np.uint64(0xBF58476D1CE4E5B9)
    return words


def _distinct(blocks: list[np.ndarray]) -> list[np.ndarray]:
    clauses = np.sort(np.concatenate(blocks), axis=1)
    order = np.lexsort(clauses.T)  # it is stable, so the first of equal clauses comes first
    kept = np.ones(len(clauses), bool)
    kept[order[1:]] = (clauses[order[1:]] != clauses[order[:-1]]).any(axis=1)
    ends = np.cumsum([len(block) for block in blocks])
    return [block[rows] for block, rows in zip(blocks, np.split(kept, ends[:-1]), strict=True)]
