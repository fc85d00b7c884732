"""Search along M + tF within a subspace, and extend the subspace where it misleads (Section 3.5).

The projected λmax lies below the true one, so it can go wrong in two ways: it may fall for ever
("unbounded"), or it may promise a decrease that the full matrix does not deliver ("overshoot").
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from eigsdp.linalg.hermitian import eigh_descending
from eigsdp.linalg.types import Array, Matrix
from eigsdp.spectral.step_size import line_search

#: A step must deliver this share of the promised decrease. The thesis accepts any decrease.
SHARE = 0.5
MAX_EXTENSIONS = 30


@dataclass(frozen=True)
class Round:
    """One search: its basis, its step, the projected and the true λmax there, and the failure, if any."""

    P: Array
    t: float
    promised: float
    found: float
    failure: str


def top_pair(M: Array) -> tuple[float, Array]:
    """Return the largest eigenvalue of a small matrix, and its eigenvector."""
    values, vectors = eigh_descending(M)
    return float(values[0]), vectors[:, 0]


def search_in_subspace(
    M: Matrix, F: Matrix, P: Array, top: Callable[[float], tuple[float, Array]] | None = None
) -> list[Round]:
    """Lower λmax(M + tF), starting from a basis P that holds the top eigenvector of M.

    ``top(t)`` returns the top eigenpair of M + tF, and ``top(inf)`` that of F; by default from dense
    matrices. If the last round is still "unbounded", so is the full problem.
    """
    top = top or (lambda t: top_pair(F if t == np.inf else M + t * F))
    start, rounds = top_pair(compress(M, P))[0], list[Round]()
    while len(rounds) <= MAX_EXTENSIONS:
        line = line_search(compress(M, P) - start * np.eye(P.shape[1]), compress(F, P))
        t, promised = line.t, start + line.value
        if t == 0:
            return [*rounds, Round(P, t, start, start, "")]
        value, w = top(t)
        if t == np.inf:
            rounds.append(Round(P, t, promised, np.nan, "unbounded"))
            if value < 0:
                break
        elif start - value < SHARE * (start - promised):
            rounds.append(Round(P, t, promised, value, "overshoot"))
        else:
            return [*rounds, Round(P, t, promised, value, "")]
        for _ in range(2):  # Gram-Schmidt, twice
            w = w - P @ (P.conj().T @ w)
        if np.linalg.norm(w) < 1e-10:
            break  # nothing new: what is left is rounding error
        P = np.column_stack([P, w / np.linalg.norm(w)])
    return rounds


def compress(M: Matrix, P: Array) -> Array:
    """Return P*MP."""
    small = P.conj().T @ (M @ P)
    return (small + small.conj().T) / 2
