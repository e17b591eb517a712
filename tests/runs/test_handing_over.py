"""What a stopped solver hands over: its solution, its bound and its counts."""

import os
import shutil
import signal

import pytest

import graphenc
from graphenc import options
from graphenc.runs.inline import plan_for
from graphenc.runs.supervisor import Run, supervise
from tests.reference import gnp

GRAPH = gnp(170, 0.1, 1).graph()  # open for minutes with every solver here
KEYWORDS = {"encoding": "ecc", "preprocess": False}
MIP = ["cbc", "highs", "scip"]


def interrupted(seconds, **keywords):
    """The result of a Ctrl-C, once one solver call has gone on for so long. A second one comes during the handover."""

    class Twice(Run):
        def step(self):
            if self.stopped:
                os.kill(os.getpid(), signal.SIGINT)
            return super().step()

    def watch(run):
        if run.transcript.phase == "solve" and run.seconds - run.transcript.phase_started > seconds:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        supervise(Twice(plan_for("independent-set", options.parse(KEYWORDS | keywords)), GRAPH), watch)
    return caught.value.result


def assert_kept(result, stopped, count):
    assert (result.status, result.stopped) == ("feasible", stopped)
    assert graphenc.check("independent-set", GRAPH, result) == result.value < result.upper_bound
    assert result.statistics["calls"][-1]["answer"] == "unknown" and count in result.statistics["calls"][-1]


@pytest.mark.parametrize("solver", MIP)
@pytest.mark.parametrize("stopped", ["time-limit", "interrupt"])
def test_a_mip_solver_gives_its_incumbent_and_dual_bound(solver, stopped):
    if stopped == "interrupt":
        result = interrupted(2, solver=solver, solver_option="cuts=off" if solver == "cbc" else None)
    else:
        result = graphenc.solve("independent-set", GRAPH, solver=solver, time_limit=3, **KEYWORDS)
    assert_kept(result, stopped, "nodes")
    assert 36 <= result.upper_bound <= GRAPH.order // 2  # there is a set of 36, and the LP gives at most half


def test_cbc_s_bound_survives_while_its_root_node_keeps_it_from_answering():
    assert 36 <= interrupted(1, solver="cbc", solver_option="passCuts=-5000").upper_bound <= GRAPH.order // 2


@pytest.mark.parametrize("solver", ["cadical", "cadical153", "glucose", "minisat", "cpsat", "clingo"])
def test_counts_survive(solver):
    """After preprocessing the first call is the hard one, so the interrupt can't fall between two."""
    assert_kept(interrupted(0.5, solver=solver, preprocess=True), "interrupt", "conflicts")


def test_counts_survive_a_time_limit_in_rc2():
    result = graphenc.solve("independent-set", gnp(300, 0.1, 1).graph(), solver="rc2", time_limit=2, **KEYWORDS)
    assert result.stopped == "time-limit" and result.statistics["conflicts"] > 0


@pytest.mark.parametrize("command", ["cadical", "kissat", "minisat {input} {output}", "clasp --stats"])
def test_an_outside_solver_gets_its_moment(command):
    if not shutil.which(command.split()[0]):
        pytest.skip("not installed")
    assert_kept(interrupted(1, solver_cmd=command, preprocess=True), "interrupt", "conflicts")


def test_a_call_that_is_killed_is_listed_as_uncounted():
    statistics = interrupted(1, solver="lingeling").statistics
    assert statistics["calls_uncounted"] == 1 and statistics["calls"][-1]["seconds"] > 0


def test_no_claim_counts_that_is_made_after_an_interrupt():
    command = "sh -c 'trap \"echo s UNSATISFIABLE; exit 20\" TERM; sleep 60 & wait'"
    result = interrupted(0.3, solver_cmd=command, solver_format="cnf", k=60)
    assert (result.status, result.stopped) == ("unknown", "interrupt")
