"""Random problems built around a solution that is chosen first."""

from dataclasses import dataclass

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.problem import SDP
from eigsdp.linalg.types import Array


@dataclass(frozen=True)
class Planted:
    """A problem, an optimal pair, and the optimal value."""

    problem: SDP
    X: Array
    y: Array
    optimum: float


def planted(
    n: int,
    m: int,
    multiplicity: int = 1,
    *,
    seed: int = 0,
    sense: str = "max",
    hermitian: bool = False,
    fixed_trace: bool = True,
) -> Planted:
    """Return a dense random problem with a known solution.

    X and S are drawn with XS = 0 and X + S positive definite; b and C then follow from feasibility.

    Parameters
    ----------
    n, m : int
        The order of the matrices and the number of constraints. With r the multiplicity, y is unique if
        m ≤ nr − r(r − 1)/2, and X is unique if m ≥ r(r + 1)/2. For complex data the bounds are 2nr − r², r².
    multiplicity : int
        The rank of X, which is the multiplicity of the zero eigenvalue of S.
    seed : int
    sense : {"max", "min"}
    hermitian : bool
        Draw complex data.
    fixed_trace : bool
        Make the first constraint matrix the identity. Otherwise it is random and positive definite, which
        bounds the trace without fixing it.

    Returns
    -------
    Planted
        With the attributes `problem`, `X`, `y` and `optimum`.

    Examples
    --------
    >>> from eigsdp import solve
    >>> known = planted(6, 8, multiplicity=2)
    >>> abs(solve(known.problem).objective - known.optimum) < 1e-5
    True
    """
    n, m = inputs.count(n, "n", 1), inputs.count(m, "m", 1)
    r = inputs.count(multiplicity, "multiplicity", 1)
    if r > n:
        raise ValueError(f"multiplicity must be at most n = {n}, not {r}")
    rng = np.random.default_rng(seed)

    def gaussian() -> Array:
        G = rng.standard_normal((n, n))
        return (G + 1j * rng.standard_normal((n, n))) / np.sqrt(2) if hermitian else G

    A = [(G + G.conj().T) / np.sqrt(2 * n) for G in (gaussian() for _ in range(m))]
    A[0] = np.eye(n) if fixed_trace else np.eye(n) + A[0] @ A[0] / 4
    U = np.linalg.qr(gaussian())[0]
    X = (U[:, :r] * rng.uniform(0.5, 1.5, r)) @ U[:, :r].conj().T
    S = (U[:, r:] * rng.uniform(0.5, 2.0, n - r)) @ U[:, r:].conj().T
    y = rng.standard_normal(m) / np.sqrt(m)
    b = np.array([np.vdot(A_i, X).real for A_i in A])
    C = np.tensordot(y, A, 1) + (S if sense == "min" else -S)
    return Planted(SDP(C, A, b, sense, name="planted"), X, y, float(b @ y))
