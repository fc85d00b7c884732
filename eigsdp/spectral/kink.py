"""The steepest way out of a kink: minimize λmax(Σ d_k T_k) over unit vectors d.

The T_k are small Hermitian matrices, and the eigenvalues of T(d) = Σ d_k T_k are the slopes with which the
eigenvalue curves leave the kink along d. Algorithm 3.3.2 of the thesis walks over the unit sphere by Newton
steps for a simple λmax. That eigenvalue can be multiple in its turn, and then the walk jams. The safeguard is
the shortest subgradient, which points the steepest way down whenever there is a way down.
"""

import numpy as np

from eigsdp.linalg.hermitian import eigh_descending, svec
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import gram
from eigsdp.spectral.spectraplex import minimize_quadratic


def steepest_split(T: Array) -> tuple[Array, float]:
    """Return a unit d and its slope λmax(T(d)). There is no descent if the slope is not negative."""
    d, slope, smooth = walk_on_sphere(T)
    if smooth and slope < 0:  # where it is negative, a stationary point is the minimum
        return d, slope
    g = shortest_subgradient(T)
    if (length := np.linalg.norm(g)) > 0 and (steepest := _slope(T, -g / length)) < slope:
        return -g / length, steepest
    return d, slope


def walk_on_sphere(T: Array, tolerance: float = 1e-9, max_steps: int = 30) -> tuple[Array, float, bool]:
    """Run Algorithm 3.3.2. Return d, its slope, and whether the walk ended at a smooth stationary point."""
    p = np.trace(T, axis1=1, axis2=2).real  # minus this is the steepest descent for the mean of the slopes
    d = -p / np.linalg.norm(p) if p.any() else np.eye(len(T))[0]
    size = float(np.linalg.norm(T))
    for _ in range(max_steps):
        values, U = eigh_descending(np.tensordot(d, T, 1))
        top, gaps = values[0], values[0] - values[1:]
        if gaps[0] <= 1e-6 * size:
            break
        columns = T @ U[:, 0] @ U.conj()  # row k is U*T_k u₁
        gradient = columns[:, 0].real - top * d  # its part that is tangent to the sphere
        if np.linalg.norm(gradient) <= tolerance * size:
            return d, float(top), True

        # The Newton direction of Section 3.2.2 in the tangent space. The sphere's own curvature adds the
        # term −λ₁/2 of (160); we take its size, which keeps the model convex while λ₁ is still positive.
        tangent = np.eye(len(T)) - np.outer(d, d)
        H = tangent @ gram(columns[:, 1:] / np.sqrt(gaps)) @ tangent
        H += max(abs(top) / 2, tolerance * size) * np.eye(len(T))
        h = -np.linalg.solve(H, gradient)
        h = tangent @ h / np.linalg.norm(tangent @ h)

        sine = min(-(gradient @ h) / (2 * h @ H @ h), 0.9)  # the minimizer of (160), then bisection
        while _slope(T, turned := np.sqrt(1 - sine**2) * d + sine * h) > top + 1e-15 * size:
            if (sine := sine / 2) <= tolerance:
                return d, float(top), False
        d = turned / np.linalg.norm(turned)
    return d, _slope(T, d), False


def shortest_subgradient(T: Array) -> Array:
    """Return the shortest vector (⟨T_k, W⟩)_k over all W ⪰ 0 of trace 1."""
    G = svec(T)
    W, _ = minimize_quadratic(G.T @ G / np.sum(G**2), np.zeros(G.shape[1]), T.shape[1], accuracy=1e-16)
    return G @ svec(W)


def _slope(T: Array, d: Array) -> float:
    return float(np.linalg.eigvalsh(np.tensordot(d, T, 1))[-1])
