"""Condition numbers of the forms of the Newton system, for small problems."""

import numpy as np
from scipy.linalg import svdvals

from eigsdp.core import memory
from eigsdp.interior.lp.systems.augmented import Complete, Partitioned
from eigsdp.linalg.types import Array, Matrix


def condition_numbers(A: Matrix, x: Array, s: Array) -> dict[str, float]:
    """Return the spectral condition numbers of the complete, augmented, partitioned and normal matrices.

    Those of the augmented and the normal matrix can exceed 1e16, so they are found from better conditioned
    relatives.
    """
    complete = Complete(A)
    m, n = complete.m, complete.n
    memory.require(4 * (2 * n + m) ** 2, "a condition number", "use a smaller problem")
    partitioned = Partitioned(A).matrix(x, s).toarray()
    scale = np.concatenate([np.sqrt(x / np.maximum(x, s)), np.ones(m)])
    scales = np.outer(scale, scale)
    augmented, inverse = partitioned / scales, np.linalg.inv(partitioned) * scales
    roots = svdvals(complete.A.toarray() * np.sqrt(x / s))
    return {
        "complete": float(np.linalg.cond(complete.matrix(x, s).toarray())),
        "augmented": float(np.linalg.norm(augmented, 2) * np.linalg.norm(inverse, 2)),
        "partitioned": float(np.linalg.cond(partitioned)),
        "normal": float((roots[0] / roots[-1]) ** 2),
    }
