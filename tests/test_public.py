"""The public interface. A program written against it must keep working, so it may only grow, and on purpose."""

import dataclasses
import re
from pathlib import Path

import numpy as np
import pytest

import graphenc

DOCS = " ".join(path.read_text("utf-8") for path in (Path(__file__).parents[1] / "docs").glob("*.md"))
NAMES = """Backend Encoded Error Formula Graph InputError InputWarning InvalidCertificate InvalidSolution Model
OutputError Result SolverError UsageError __version__ check check_encoding check_solver compare decode encode fetch
generate read_graph report solutions solve sweep to_pandas verify"""
MEMBERS = {
    "Graph": """attributes complement degrees density edges format indices indptr labels loops neighbors order reading
        repeats scale size weighted weights""",
    "Formula": "clauses decode to_pysat variables write write_map",
    "Encoded": "decode model restrict",
    "Model": "any_of at_least at_most at_most_one binary_clauses clauses maximize minimize variables",
    "Result": """certificate certified color_classes compile_seconds confirm_seconds cpu_seconds error formula found_by
        history load_seconds lower_bound obstacle options peak_memory phases problem proved_by seconds solution
        statistics status stopped to_dict to_json to_series upper_bound value""",
}


def test_names():
    assert sorted(graphenc.__all__) == sorted(NAMES.split())
    assert all(getattr(graphenc, name) and name in DOCS for name in graphenc.__all__)


@pytest.mark.parametrize("name", MEMBERS)
def test_each_member_is_meant_and_documented(name):
    kind = getattr(graphenc, name)
    fields = {field.name for field in dataclasses.fields(kind)} if dataclasses.is_dataclass(kind) else set()
    members = {member for member in vars(kind) if not member.startswith("_")}
    assert (members - fields if name == "Model" else members | fields) == set(MEMBERS[name].split())
    assert all(re.search(rf"`[^`]*\b{member}\b[^`]*`", DOCS) for member in MEMBERS[name].split())


def test_an_encoding_cannot_change_the_graph_that_checks_it():
    def careless(conflicts):
        conflicts.weights[:] = np.arange(conflicts.order)

    with pytest.raises(graphenc.UsageError, match="read-only"):
        graphenc.encode("independent-set", [(1, 2)], encoding=careless)
