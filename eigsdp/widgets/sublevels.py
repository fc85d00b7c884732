"""Level curves and creases of λmax(M + xF + yG), found exactly so that their corners stay sharp."""

from __future__ import annotations

import numpy as np

from eigsdp.linalg.types import Array


def at(pencil: Array, x: Array | float, y: Array | float) -> Array:
    """Return M + xF + yG for the stack (M, F, G), with the shape of x and y in front."""
    return np.asarray(pencil[0] + np.multiply.outer(x, pencil[1]) + np.multiply.outer(y, pencil[2]))


def level_curves(pencil: Array, centre: Array, levels: Array, far: float, rays: int = 480) -> Array:
    """Return x and y, with a closed curve in each row, for levels above the value at the centre.

    With S = level × I − M(centre) positive definite, the ray that adds rD meets the level where 1/r is the
    largest eigenvalue of S^(−1/2) D S^(−1/2). A ray that has not met it at the distance `far` ends there.
    """
    turn = np.linspace(0, 2 * np.pi, rays + 1)
    ways = np.array([np.cos(turn), np.sin(turn)])
    values, U = np.linalg.eigh(at(pencil, *centre))
    radii = []
    for level in levels:
        root = U / np.sqrt(level - values)
        scaled = root.conj().T @ pencil[1:] @ root
        inverse = [np.linalg.eigvalsh(np.tensordot(part, scaled, 1))[:, -1] for part in _batches(ways.T)]
        radii.append(1 / np.maximum(np.concatenate(inverse), 1 / far))
    return np.asarray(centre[:, None, None] + ways[:, None] * np.array(radii))


def crease(pencil: Array, x: Array, y: Array) -> Array:
    """Return for each y an x, within the range of the grid x, at which λmax is multiple, or else NaN."""

    def narrowest(height: float) -> float:
        trials = x
        for _ in range(7):
            values = np.linalg.eigvalsh(at(pencil, trials, height))
            gaps = values[:, -1] - values[:, -2]
            k = int(gaps.argmin())
            best, trials = (
                trials[k],
                np.linspace(trials[max(k - 1, 0)], trials[min(k + 1, gaps.size - 1)], 15),
            )
        return float(best) if gaps[k] < tolerance else np.nan

    tolerance = 1e-5 * np.ptp(x) * np.linalg.norm(pencil[1], 2)
    return np.array([narrowest(height) for height in y])


def _batches(rows: Array) -> list[Array]:
    """Split the rays, so that a stack of large matrices stays small."""
    return np.array_split(rows, 1 + len(rows) // 128)
