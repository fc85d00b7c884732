"""Checks for the exercises of chapter 14."""

from collections.abc import Callable, Iterator
from functools import partial
from itertools import count

import numpy as np
from numpy.random import Generator

from eigsdp.exercises._judge import (
    Answer,
    CheckFailed,
    expect,
    numbers,
    peak_bytes,
    require,
    symmetric,
    unpack,
)
from eigsdp.linalg.types import Array

_Case = tuple[Callable[[Array], float], Array, Array, Array, float]
_CLIP = "The weight must stay between 0 and 1."


def carry(f: Answer, rng: Generator) -> None:
    """f(V, P) is the weight matrix of X = VV* in the basis P."""
    cases = [(np.array([[1], [int(rng.integers(2, 5))], [2]]), np.eye(3, 2, dtype=int))]
    for n, r, s in [(4, 2, 2), (5, 3, 1), (7, 2, 4), (600, 2, 3)]:
        cases.append((rng.standard_normal((n, r)), np.linalg.qr(rng.standard_normal((n, s)))[0]))
    for V, P in cases:
        W = P.T @ V @ V.T @ P
        slips = {
            "Scale it to trace 1.": W,
            "Divide by the trace of P*XP, which can be less than that of X.": W / np.sum(V**2),
            "Divide by the trace, not by the norm.": W / np.linalg.norm(W),
        }
        result, peak = peak_bytes(partial(f, V, P))
        expect(result, W / np.trace(W), "W", slips=slips)
    require(peak < 8 * len(V) ** 2, "Your function takes as much memory as X would. Begin with P*V.")


def curved_step(f: Answer, rng: Generator) -> None:
    """f(values, slopes, K) minimizes max(values + slopes d) + ½⟨d, Kd⟩."""
    _judge_planes(f, rng, 1)


def two_planes(f: Answer, rng: Generator) -> None:
    """f(values, G, B) minimizes max(values − Gd) + ½⟨d, Bd⟩."""
    _judge_planes(f, rng, -1)


def _judge_planes(f: Answer, rng: Generator, sign: int) -> None:
    root = rng.standard_normal((3, 3))
    small = np.array([[2], [-1]]), np.array([[int(rng.integers(2, 5))]])
    for slopes, K in [small, (rng.standard_normal((2, 3)), root @ root.T + np.eye(3))]:
        for values in map(np.array, ([1, 0], [1, 1], [0, 1], [9, 0], [0, 9])):
            slips = {_CLIP: _step(values, slopes, K, clip=False)}
            expect(f(values, sign * slopes, K), _step(values, slopes, K), "the step", slips=slips)


def _step(values: Array, slopes: Array, K: Array, clip: bool = True) -> Array:
    """Take the step of each plane alone, and find where the planes meet on the line through the two."""
    first, second = np.linalg.solve(K, -slopes.T).T
    at_first, at_second = ((values + slopes @ d) @ [1, -1] for d in (first, second))
    w = at_second / (at_second - at_first)
    return second + (np.clip(w, 0, 1) if clip else w) * (first - second)


def guarded_step(f: Answer, rng: Generator) -> None:
    """f(phi, values, slopes, H, nu) is the first step that delivers δ/20 as ν grows fivefold, and its ν."""
    for case, excess in _guarded_cases(rng):
        d, nu = unpack(f(*case), "d", "nu")
        try:
            _judge_guarded(d, nu, case)
        except CheckFailed as failure:
            raise CheckFailed(f"{failure} (Here phi(d) is the model plus {excess:.6g}‖d‖².)") from None


def _judge_guarded(d: object, last: object, case: _Case) -> None:
    right, nu = _guarded(*case)
    slips = {
        _CLIP: _guarded(*case, clip=False)[0],
        "The predicted decrease leaves out the proximal term.": _guarded(*case, proximal=1)[0],
        "It must deliver a twentieth of δ: a mere fall is not enough.": _guarded(*case, share=0)[0],
        "The predicted decrease includes the curvature H.": _guarded(*case, curved=0)[0],
        "You reject a good step: a twentieth of δ is enough.": _guarded(*case, share=0.1)[0],
    }
    _, values, slopes, H, first = case
    own = np.clip(numbers(last, (), "nu").real, first, 1e9)
    slips["It fits your ν, which is not the first to deliver δ/20."] = _step(
        values, slopes, H + own * np.eye(len(H))
    )
    # The tolerance admits a general minimizer at its default accuracy.
    expect(d, right, "the step", 1e-3, slips=slips)
    expect(last, nu, "nu", slips={"Return the weight that gave the accepted step.": 5 * nu})


def _guarded_cases(rng: Generator) -> Iterator[tuple[_Case, float]]:
    """Yield cases whose φ exceeds its model by a multiple of ‖d‖², each with that multiple."""

    def case(values: Array, slopes: Array, H: Array, nu: float, excess: float) -> tuple:
        calls = count()

        def phi(d: Array) -> float:
            require(next(calls) < 500, "phi has been called 500 times. Does your loop ever end?")
            d = np.ravel(d)
            return float(np.max(values + slopes @ d) + d @ H @ d / 2 + excess * d @ d)

        return (phi, values, slopes, H, nu), excess

    # In one variable the first step is −1 and δ = 1 + H/2. It delivers the given share of that.
    for H, share in [(0, 1), (0, -30), (0, 0.01), (0, 0.04), (0, 0.07), (8, 0.07)]:
        slopes, excess = np.array([[H + 1], [-1]]), (1 - share) * (1 + H / 2)
        yield case(np.array([20, 0]), slopes, np.array([[H]]), 1, excess)
    slopes, root = rng.standard_normal((2, 3)), rng.standard_normal((3, 2))
    for values in ([1.0, 1.0], [0.0, 0.3], [0.0, 9.0]):
        yield case(np.array(values), slopes, root @ root.T, 0.1, rng.uniform(0.5, 5))


def _guarded(
    phi: Callable[[Array], float],
    values: Array,
    slopes: Array,
    H: Array,
    nu: float,
    *,
    clip: bool = True,
    share: float = 1 / 20,
    proximal: int = 0,
    curved: int = 1,
) -> tuple[Array, float]:
    """Return the accepted step and its ν. The keywords make mistakes, with which none may be accepted."""
    for _ in range(12):
        d = _step(values, slopes, H + nu * np.eye(len(H)), clip)
        model = np.max(values + slopes @ d) + (curved * d @ H @ d + proximal * nu * d @ d) / 2
        if values.max() - phi(d) >= share * (values.max() - model):
            break
        nu *= 5
    return d, nu


def repaired_turn(f: Answer, rng: Generator) -> None:
    """f(M, D, s) is TT*, where T is the top s eigenvectors of M, turned as subtracting D turns them."""
    k = int(rng.integers(1, 4))
    cases = [(np.diag([3, 1]), np.array([[0, k], [k, 1]]), 1)]
    cases.append((np.diag([-1, 0, 2, 2]), np.add.outer(range(4), range(4)), 2))
    cases += [(symmetric(rng, n), 0.1 * symmetric(rng, n), s) for n, s in [(3, 2), (4, 1), (7, 3)]]
    for M, D, s in cases:
        values, vectors = np.linalg.eigh(M)
        P, U, gaps = vectors[:, -s:], vectors[:, :-s], values[-1] - values[:-s, None]
        E = U.T @ D @ P
        turns = {
            "The turn is subtracted from P.": -E / gaps,
            "Every gap is measured from the largest eigenvalue.": E / (values[-s:] - values[:-s, None]),
        }
        if len(E) == s:
            turns["Γ⁻¹ scales the rows of U*DP, and you scale its columns."] = E / gaps.T
        slips = {hint: (P - U @ Z) @ (P - U @ Z).T for hint, Z in turns.items()}
        basis = P - U @ (E / gaps)
        slips["Do not make the turned basis orthonormal."] = basis @ np.linalg.pinv(basis)
        expect(f(M, D, s), basis @ basis.T, "the matrix", slips=slips)


def turned(f: Answer, rng: Generator) -> None:
    """f(M, D, k) is as in `repaired_turn`."""
    repaired_turn(f, rng)
