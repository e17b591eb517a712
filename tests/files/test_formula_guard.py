import pytest

from graphenc.files.formula_guard import guard, unguard


@pytest.mark.parametrize("text", ["=1+1", "+a", "-1", "@b", " =c", "\t=d"])
def test_a_formula_is_guarded_and_comes_back(text):
    assert guard(text) == "'" + text
    assert unguard(guard(text)) == text


@pytest.mark.parametrize("text", ["", "a=b", "'", "'t Hooft"])
def test_other_text_is_left_alone(text):
    assert guard(text) == unguard(text) == text


def test_a_number_is_left_alone():
    assert guard(-1) == -1
