"""Sharing the time between contenders, which pass their bounds to each other.

A contender is a technique at work: a generator that works for a slice and yields the work done. The one that is
furthest behind its share goes next. Work is a count, so with one thread a run is the same every time. With more, the
process forks after a short while, and each lane goes on with some of the contenders.
"""

import multiprocessing
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from multiprocessing.connection import Connection, wait
from typing import Any

from graphenc import pauses
from graphenc.drivers.auto import allowance
from graphenc.drivers.auto.component import Component
from graphenc.drivers.auto.shared import News, Request, Shared
from graphenc.drivers.techniques.technique import Technique
from graphenc.engines.slices import SLICE
from graphenc.errors import Crash, Error, as_solver_error, warn, warnings_to
from graphenc.system import forks

_ALONE = 60_000_000
"""Work before forking, which costs more than an easy graph does."""


@dataclass
class Contender:
    slices: Iterator[int]
    share: float
    favor: Callable[[], float]  # a factor to the share, for its latest turn
    spent: float = 0
    is_shard: bool = False


def entered(
    part: Component, shares: dict[Technique, float], threads: int, spent: dict[Technique, float]
) -> list[Contender]:
    """A technique that comes in shards divides its share among them, and the work that it has already spent."""
    contenders = []
    for technique, share in shares.items():
        shards = technique.slices(part, threads)
        favor = partial(technique.favor, part)
        for slices in shards:
            count = len(shards)
            contenders.append(Contender(slices, share / count, favor, spent.get(technique, 0) / count, count > 1))
    return contenders


def race(bounds: Shared, contenders: list[Contender], threads: int) -> None:
    take_turns(bounds, contenders, _ALONE if threads > 1 else None)
    if bounds.done or not contenders:
        return
    allowance.need_process()
    if not forks.can_fork():
        warn(
            "auto runs on one thread: for more it must fork, which it can do only on Linux, and beside no other thread"
        )
        take_turns(bounds, contenders, None)
        return
    running: dict[Any, int] = {}
    try:
        for lane in _lanes(contenders, threads):
            ours, theirs = multiprocessing.Pipe()
            running[ours] = forks.start(partial(_run_lane, bounds, lane, theirs))
            theirs.close()
        _coordinate(bounds, list(running))
    finally:
        for connection, pid in running.items():
            forks.end(pid)
            connection.close()
        bounds.end_pauses()


def _lanes(contenders: list[Contender], threads: int) -> list[list[Contender]]:
    """Each joins the lane with the least share so far. Shards go first, so that each gets a lane to run in."""
    lanes: list[list[Contender]] = [[] for _ in range(min(threads, len(contenders)))]
    for contender in sorted(contenders, key=lambda each: (not each.is_shard, -each.share)):
        min(lanes, key=lambda lane: sum(each.share for each in lane)).append(contender)
    return lanes


def take_turns(bounds: Shared, contenders: list[Contender], work: int | None) -> int:
    """For so much work, of which a turn is at most a slice, since it may be a payment in advance. Returns all paid."""
    paid = 0
    while contenders and not bounds.done and (work is None or work > 0):
        contender = min(contenders, key=lambda each: each.spent / each.share)
        spent = next(contender.slices, None)
        if spent is None:
            contenders.remove(contender)
        else:
            contender.spent += spent / contender.favor()
            paid += spent
            work = work if work is None else work - min(spent, SLICE)
        bounds.ask(None)
        if spent is not None and not bounds.done:
            allowance.spend(spent)
    return paid


def _run_lane(bounds: Shared, contenders: list[Contender], connection: Connection) -> None:
    """Its pauses and warnings reach the run by way of the process that forked it."""

    def send(known_cost: int | None, request: Request) -> News:
        connection.send((known_cost, request))
        return connection.recv()  # the parent speaks only in reply, so the two can't block each other

    bounds.send = send
    pauses.listener.set(bounds.ask)
    try:
        with warnings_to(bounds.warn):
            take_turns(bounds, contenders, None)
        connection.send(None)
    except (Error, MemoryError) as failure:
        bounds.ask(failure)
    except Exception as failure:
        bounds.ask(as_solver_error(failure))


def _coordinate(bounds: Shared, connections: list[Any]) -> None:
    while connections and not bounds.real.done:
        for connection in wait(connections):
            assert isinstance(connection, Connection)
            try:
                request = connection.recv()
                if request is None:
                    connections.remove(connection)
                else:
                    connection.send(bounds.serve(*request))
            except (EOFError, OSError):  # the second comes after half a message
                raise Crash("one of auto's processes crashed") from None
