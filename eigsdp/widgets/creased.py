"""The 3 × 3 example of chapters 9, 13 and 14, whose minimizer lies on a curved crease."""

from __future__ import annotations

import numpy as np

from eigsdp.core.problem import SDP
from eigsdp.examples.eigenvalues import least_largest_eigenvalue

#: C, A₁ and A₂ of the matrix [[3y₁, 0, 2y₂], [0, −y₁, 0], [2y₂, 0, −1]] − 0.6y₂I.
CREASED = np.array([np.diag([0, 0, -1]), np.diag([-3, 1, 0]), [[0.6, 0, -2], [0, 0.6, 0], [-2, 0, 0.6]]])


def creased_problem() -> SDP:
    """Return the problem of the least λmax(C − y₁A₁ − y₂A₂)."""
    return least_largest_eigenvalue(CREASED[0], list(CREASED[1:]))
