"""A failed check names the mistake and does not give the answer."""

import sys
import traceback
import warnings

import numpy as np
import pytest

from eigsdp.exercises import CheckFailed, check

CHECKER = """
def square(f, rng):
    M = rng.standard_normal((3, 3))
    expect(f(M), M @ M, "the square")

def trace(f, rng):
    M = rng.standard_normal((3, 3))
    expect(f(M), M.trace(), "the trace", slips={"Add up the diagonal only.": M.sum()})

def steps(f, rng):
    for v, right in [(np.ones(rng.integers(9, 99)), [1, 1]), (np.array([2.0, 0.0]), [0.5, np.inf])]:
        for part, value in zip(unpack(f(v), "first", "last"), right):
            expect(part, value, "a step")

def total(f, rng):
    v = np.ones(rng.integers(2, 6))
    expect(f(v), v.size)

def halves(f, rng):
    expect(f(np.array([1, 3]), [np.array([2, 4])], np.array([1]), indices=2), [3.5])
"""


@pytest.fixture(autouse=True)
def _checker(chapter_zero):
    chapter_zero(CHECKER)


def unanswered(M):
    raise NotImplementedError


def test_a_right_answer_passes_even_if_it_overwrites_its_argument(capsys):
    def square(M):
        M[:] = M @ M
        return M

    check("0.square", square)
    assert capsys.readouterr().out.endswith("may surprise its caller.\n0.square: all checks passed.\n")


@pytest.mark.parametrize("container", [tuple, list, np.array, lambda v: v[:, None], lambda v: np.matrix(v).T])
def test_any_container_will_do_and_a_warning_costs_nothing(container, capsys):
    with warnings.catch_warnings(action="error"):
        check("0.steps", lambda v: print("hello", file=sys.stderr) or container(1 / v[[0, -1]]))
    out, err = capsys.readouterr()
    assert err == "" and "warning: divide by zero" in out and "hello" in out


def test_whole_numbers_arrive_as_floats_unless_they_are_indices():
    def halves(v, others, chosen):
        v /= 2
        others[0] /= 2
        return (v + others[0])[chosen]

    check("0.halves", halves)


def test_a_failure_shows_the_smallest_input_and_the_result_on_it():
    with pytest.raises(CheckFailed) as caught:
        check("0.total", lambda ones: ones.sum() + 7)
    assert str(caught.value).endswith("It was given\n  ones = [1., 1.]\nand returned\n  9")


def test_a_hint_appears_only_for_its_own_mistake():
    with pytest.raises(CheckFailed) as caught:
        check("0.trace", lambda M: M[0].sum())
    assert "diagonal" not in str(caught.value)


@pytest.mark.parametrize(
    ("name", "answer", "message"),
    [
        ("square", unanswered, "no answer yet"),
        ("square", np.eye(3), "without calling it"),
        ("square", lambda M: None, "returns None"),
        ("square", lambda M: M[3], "raised IndexError"),
        ("square", lambda M: "M @ M", "but got str"),
        ("square", lambda M: [M[0], M], "differ in shape"),
        ("square", lambda M: M[0], r"shape \(3, 3\), but its shape is \(3,\)"),
        ("square", lambda M: M * np.nan, "NaN"),
        ("square", lambda M: -M @ M, "sign"),
        ("square", lambda M: 0 * M, "zero"),
        ("square", lambda M: 1e-17 * M @ M, "zero"),
        ("square", lambda M: np.full((3, 3), None), "but got NoneType"),
        ("square", lambda M: (M @ M).T, "transpose"),
        ("square", lambda M: 3 * M @ M, "constant factor"),
        ("square", lambda M: M @ M + 1, "same amount"),
        ("square", lambda M: (M @ M).round(4), "not accurate enough"),
        ("square", lambda M: M * M, "not got the square right"),
        ("trace", lambda M: M.trace() / 2, "constant factor"),
        ("trace", lambda M: M.sum(), "not got the trace right. Add up the diagonal only."),
        ("trace", np.diag, "single number"),
        ("steps", lambda v: (np.inf, 1), "finite here"),
        ("steps", lambda v: (1 / v[0], 1), "not got a step right"),
    ],
)
def test_the_message_names_the_mistake(name, answer, message):
    with pytest.raises(CheckFailed, match=message):
        check(f"0.{name}", answer)


def test_the_traceback_does_not_pass_through_the_checker():
    with pytest.raises(CheckFailed) as caught:
        check("0.square", lambda M: M)
    assert "in square" not in "".join(traceback.format_exception(caught.value))


@pytest.mark.parametrize(
    ("exercise", "message"),
    [
        ("0.cube", "has halves, square, steps, total, trace"),
        ("0.expect", "has halves"),
        ("99.x", "no checks"),
        (7.1, "such as"),
    ],
)
def test_an_unknown_exercise_is_an_error(exercise, message):
    with pytest.raises(ValueError, match=message):
        check(exercise, abs)
