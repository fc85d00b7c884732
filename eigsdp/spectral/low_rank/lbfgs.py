"""Limited-memory BFGS on a real or complex matrix variable. The caller runs the loop and the line search."""

from collections import deque

import numpy as np
from scipy.linalg import get_blas_funcs

from eigsdp.linalg.types import Array


def inner(A: Array, B: Array) -> float:
    """Return the real inner product of two matrices."""
    return float(np.vdot(A, B).real)


class LBFGS:
    """An inverse Hessian, estimated from the last few steps and the changes of gradient along them."""

    def __init__(self, memory: int = 5) -> None:
        self.pairs: deque[tuple[Array, Array, float]] = deque(maxlen=memory)

    def update(self, step: Array, change: Array) -> None:
        """Remember a step and the change of gradient, if the curvature along it is positive."""
        if (curvature := inner(step, change)) > 0:
            self.pairs.append((step.ravel(), change.ravel(), curvature))

    def direction(self, gradient: Array) -> Array:
        """Return the quasi-Newton direction of descent, by the two-loop recursion."""
        d, weights = -gradient.ravel(), []
        axpy = get_blas_funcs("axpy", (d,))
        for step, change, curvature in reversed(self.pairs):
            weights.append(inner(step, d) / curvature)
            d = axpy(change, d, a=-weights[-1])
        if self.pairs:
            _, change, curvature = self.pairs[-1]
            d *= curvature / inner(change, change)
        for step, change, curvature in self.pairs:
            d = axpy(step, d, a=weights.pop() - inner(change, d) / curvature)
        return d.reshape(gradient.shape)
