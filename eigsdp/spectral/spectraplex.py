"""Quadratic programs over the spectraplex {W ⪰ 0, trace W = 1}, by a primal-dual interior-point method.

With w = svec(W), the problem is to minimize ½⟨w, Qw⟩ − ⟨c, w⟩. Its optimality conditions are

    Qw − c + η svec(I) = svec(Z),    trace W = 1,    WZ = 0,    W, Z ⪰ 0.

We start feasible, relax WZ = 0 to WZ = μI, and take predictor-corrector steps in the XS direction. W is
small, so everything is dense. Scalar weights may stand beside W, as 1 × 1 blocks that share its trace.
"""

import numpy as np
from scipy import linalg

from eigsdp.linalg.types import Array


def minimize_quadratic(
    Q: Array, c: Array, order: int, scalars: int = 0, accuracy: float = 1e-12
) -> tuple[Array, Array]:
    """Minimize ½⟨w, Qw⟩ − ⟨c, w⟩ over w = (svec W, α) with W ⪰ 0, α ≥ 0 and trace W + Σα = 1.

    Parameters
    ----------
    Q, c : ndarray
        Q is positive semidefinite. Their size tells whether W is real or complex.
    order : int
        The order of W.
    scalars : int
        The length of α.
    accuracy : float
        The duality gap at which to stop. Rounding errors may end the run before that.

    Returns
    -------
    W, alpha : ndarray
    """
    cone = _Cone(order, c.size - scalars, scalars)
    e, degree = cone.vector(np.eye(order + scalars)), order + scalars
    w = e / degree
    gradient = Q @ w - c
    eigenvalues = np.linalg.eigvalsh(cone.matrix(gradient))
    z = gradient + (np.ptp(eigenvalues) + accuracy - eigenvalues[0]) * e
    for _ in range(60):
        if w @ z <= accuracy or degree == 1:
            break
        try:
            w, z = _step(cone, Q, e, w, z)
        except np.linalg.LinAlgError:
            break
    W = cone.matrix(w / (e @ w))
    return W[:order, :order], W.diagonal()[order:].real


def _step(cone: "_Cone", Q: Array, e: Array, w: Array, z: Array) -> tuple[Array, Array]:
    W, Z = cone.matrix(w), cone.matrix(z)
    roots = [np.linalg.inv(np.linalg.cholesky(M)) for M in (W, Z)]
    W_inverse = roots[0].conj().T @ roots[0]
    factor = linalg.cho_factor(
        (Q + cone.product(W_inverse, Z)).T, lower=True, overwrite_a=True, check_finite=False
    )
    along_e = linalg.cho_solve(factor, e, check_finite=False)

    def direction(target: Array) -> tuple[Array, Array, float]:
        """Solve ΔZ + W⁻¹ΔW Z = target, symmetrized; return Δw, Δz and the longest step in the cone."""
        free = linalg.cho_solve(factor, cone.vector(target), check_finite=False)
        eta = (e @ free) / (e @ along_e)
        dw = free - eta * along_e
        dz = Q @ dw + eta * e
        pairs = zip(roots, (dw, dz), strict=True)
        worst = min(np.linalg.eigvalsh(R @ cone.matrix(d) @ R.conj().T)[0] for R, d in pairs)
        return dw, dz, 1 / max(-worst, 1e-3)

    dw, dz, longest = direction(-Z)
    t = min(1.0, longest)
    mu = ((w + t * dw) @ (z + t * dz) / (w @ z)) ** 2 * (w @ z) / len(W)
    dw, dz, longest = direction(W_inverse @ (mu * np.eye(len(W)) - cone.matrix(dw) @ cone.matrix(dz)) - Z)
    t = min(1.0, (0.9 + 0.08 * t) * longest)
    return w + t * dw, z + t * dz


class _Cone:
    """Coordinates on the block-diagonal matrices diag(W, α): those of `svec`, with the indices kept."""

    def __init__(self, order: int, length: int, scalars: int) -> None:
        self.order, self.length, self.scalars = order, length, scalars
        self.complex = length > order * (order + 1) // 2
        self.i, self.j = i, j = np.triu_indices(order)
        self.off, self.tail = i != j, np.arange(order, order + scalars)
        self.scale = np.where(self.off, np.sqrt(0.5), 0.5)
        self.scales = np.outer(self.scale, self.scale)
        # Where `product` finds the images of e_i e_j* and of e_j e_i*, each read at the upper triangle.
        row = (i * order**3 + j * order)[:, None]
        self.same, self.swapped = row + (i * order**2 + j), row + (j * order**2 + i)

    def matrix(self, w: Array) -> Array:
        M = np.zeros((self.order + self.scalars,) * 2, complex if self.complex else float)
        upper = w[: self.i.size].astype(M.dtype)
        if self.complex:
            upper[self.off] += 1j * w[self.i.size : self.length]
        M[self.i, self.j], M[self.tail, self.tail] = self.scale * upper, w[self.length :] / 2
        return M + M.conj().T

    def vector(self, M: Array) -> Array:
        upper = self.scale * (M[self.i, self.j] + M[self.j, self.i].conj())
        imaginary = upper.imag[self.off] if self.complex else []
        return np.concatenate([upper.real, imaginary, M.diagonal()[self.order :].real])

    def product(self, F: Array, G: Array) -> Array:
        """Return the matrix of the map from K to the Hermitian part of FKG, for Hermitian F and G."""
        k, half, off = self.order, self.i.size, self.off
        pair = np.array([F[:k, :k].ravel(), G[:k, :k].ravel()])
        table = pair.T @ pair[::-1].conj()  # all F_pq conj(G_rs) + G_pq conj(F_rs)
        same, swapped = table.take(self.same), table.take(self.swapped)
        plus = self.scales * (same + swapped)
        K = np.zeros((self.length + self.scalars,) * 2)
        K[:half, :half] = plus.real
        if self.complex:
            minus, rest = self.scales * (same - swapped), slice(half, self.length)
            K[:half, rest], K[rest, :half] = -minus.imag[:, off], plus.imag[off]
            K[rest, rest] = minus.real[off][:, off]
        np.fill_diagonal(K[self.length :, self.length :], (F.diagonal() * G.diagonal())[k:].real)
        return K
