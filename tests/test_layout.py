"""Rules for the source that no linter knows."""

import re
from pathlib import Path

import pytest

import graphenc
from graphenc.problems.table import PROBLEMS

ROOT = Path(graphenc.__file__).parent
NAMES = "|".join(PROBLEMS)
SYSTEM = r'os\.(fork|kill|setsid|getsid|wait|uname|getuid|sched_|openpty|nice)|"/(proc|sys|dev)/|sys\.platform'


@pytest.mark.parametrize(
    ("pattern", "home"),
    [
        (SYSTEM, "system"),
        (rf"(problem(\.name)?|\[\"problem\"\]) (==|!=|in|not in) \(?\"({NAMES})\"", None),
    ],
    ids=["the operating system", "comparing a problem's name"],
)
def test_what_stays_in_its_folder(pattern, home):
    found = {path.relative_to(ROOT).parts[0] for path in ROOT.rglob("*.py") if re.search(pattern, path.read_text())}
    assert found == {home} - {None}
