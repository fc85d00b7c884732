"""The central path of a small spectrahedron {x : I + Σ x_i F_i ⪰ 0}, accurately enough to draw it."""

import numpy as np

from eigsdp.linalg.types import Array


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
