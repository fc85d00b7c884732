"""Curves that no solver follows exactly, traced accurately enough to draw: eigenvalues and central paths."""

from typing import Any

import numpy as np
from scipy.optimize import linear_sum_assignment

from eigsdp.core import inputs
from eigsdp.core.linear import LP
from eigsdp.interior.lp.start import least_squares_start
from eigsdp.interior.lp.steps import step_size
from eigsdp.interior.lp_systems import newton_system
from eigsdp.linalg.types import Array
from eigsdp.spectral.curves import TIE, analytic_basis


def eigenvalue_curves(M: Any, F: Any, t: Any) -> Array:
    """Follow the eigenvalues of M + tF through their crossings.

    Parameters
    ----------
    M, F : Hermitian matrices
    t : vector
        The parameter values, in order. They need not be close together: steps are halved where the
        eigenvectors turn quickly. An avoided crossing much narrower than a step looks like a crossing.

    Returns
    -------
    ndarray, shape (len(t), n)
        A column for each curve, the highest at ``t[0]`` first.
    """
    M, F, t = inputs.hermitian(M, "M").toarray(), inputs.hermitian(F, "F").toarray(), inputs.vector(t, "t")
    if M.shape != F.shape or t.size == 0:
        raise ValueError(f"M and F need one shape and t an entry, not {M.shape}, {F.shape} and {t.size}")
    size = np.linalg.norm(M) + abs(t).max() * np.linalg.norm(F)

    def follow(U: Array, start: float, end: float, halvings: int) -> tuple[Array, Array]:
        values, V, _ = analytic_basis(M + end * F, F, size)
        overlap = abs(U.conj().T @ V) ** 2
        order = linear_sum_assignment(overlap, maximize=True)[1]
        # Curves that coincide for all t have no eigenvectors of their own, so their overlaps count together.
        kept = np.sum(overlap * (abs(values[order, None] - values) <= TIE * size), axis=1)
        if kept.min() > 0.99 or halvings == 0:
            return values[order], V[:, order]
        middle = (start + end) / 2
        return follow(follow(U, start, middle, halvings - 1)[1], middle, end, halvings - 1)

    curves = np.empty((t.size, len(M)))
    curves[0], U, _ = analytic_basis(M + t[0] * F, F, size)
    for k in range(1, t.size):
        curves[k], U = follow(U, t[k - 1], t[k], 12)
    return curves


def central_points(problem: LP, mus: Any) -> tuple[Array, Array, Array]:
    """Return x, y and s on the central path, with one row for each μ.

    The rows of A must be independent, and both programs strictly feasible. Each point is the start for the
    next, so a sorted `mus` is the quickest.

    Examples
    --------
    >>> x, y, s = central_points(LP([[1, 1]], [1], [1, 1]), [0.25])
    >>> x.round(6), y.round(6)
    (array([[0.5, 0.5]]), array([[0.5]]))
    """
    A, b, c = problem.A, problem.b, problem.c
    system = newton_system(A)
    x, y, s = least_squares_start(system, b, c)
    points = []
    for mu in inputs.vector(mus, "mus"):
        inputs.positive(float(mu), "each entry of mus")
        for _ in range(100):
            target = max(mu, 0.2 * np.mean(x * s))
            system.factor(x, s)
            dx, dy, ds = system.solve(b - A @ x, c - system.At @ y - s, target - x * s)
            t = min(step_size(x, dx, 0.9), step_size(s, ds, 0.9))
            x, y, s = x + t * dx, y + t * dy, s + t * ds
            if target == mu and max(abs(dx / x).max(), abs(ds / s).max()) < 1e-5:
                break
        else:
            raise ValueError(f"found no central point for μ = {mu:g}; are both programs strictly feasible?")
        points.append((x, y, s))
    xs, ys, ss = (np.array([point[i] for point in points]) for i in range(3))
    return xs, ys, ss


def central_path(F: Array, c: Array, mus: Array) -> Array:
    """Return, for each μ of a slowly decreasing sequence, the minimizer of ⟨c, x⟩ − μ log det(I + Σ x_i F_i).

    The F_i are real, symmetric and independent, and the set is bounded. Newton's step is divided by one plus
    its length in the norm of the Hessian, which keeps it inside.
    """
    x, points = np.zeros(len(F)), []
    for mu in mus:
        for _ in range(200):
            G = np.linalg.solve(np.eye(F.shape[1]) + np.tensordot(x, F, 1), F)
            gradient = c / mu - np.einsum("iaa->i", G)
            step = -np.linalg.solve(np.einsum("iab,jba->ij", G, G), gradient)
            length = np.sqrt(abs(gradient @ step))
            x = x + step / (1 + length)
            if length < 1e-5:
                break
        else:
            raise ValueError(f"the central point for mu = {mu:g} was not found; is the set bounded?")
        points.append(x)
    return np.array(points)
