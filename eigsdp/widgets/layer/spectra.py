"""Eigenvalues and eigenvectors of small matrices that depend on the controls.

NumPy computes them for the still picture, and ``browser/eigen.js`` for the live one.
"""

from __future__ import annotations

from typing import Any

import numpy as np

from eigsdp.widgets.layer.values import Array, Constant, State, Value, as_value


class _Spectral(Value):
    def _compute(self, state: State) -> Array:
        given = self.args[0].at(state)
        if self.op == "followed":
            return _followed(given)
        finite = np.isfinite(given).all(axis=(-2, -1), keepdims=True)
        values, vectors = (part[..., ::-1] for part in np.linalg.eigh(np.where(finite, given, 0)))
        largest = np.argmax(abs(vectors) >= abs(vectors).max(axis=-2, keepdims=True) - 1e-9, axis=-2)
        vectors = vectors * np.sign(np.take_along_axis(vectors, largest[..., None, :], axis=-2))
        pairs = np.where(finite, np.concatenate([values[..., None, :], vectors], axis=-2), np.nan)
        return pairs if self.op == "eigenpairs" else pairs[..., 0, :]


def _made(op: str, given: Value, shape: tuple[int, ...]) -> Value:
    if len(given.shape) < 2 or given.shape[-1] != given.shape[-2] or given.text:
        raise ValueError(f"{op} needs square matrices on the last two axes, not the shape {given.shape}")
    value = _Spectral(op, shape, [given])
    return Constant(value.at({})) if isinstance(given, Constant) else value


def eigenvalues(matrices: Any) -> Value:
    """Return the eigenvalues of real symmetric matrices, on the last two axes, with the largest first."""
    given = as_value(matrices)
    return _made("eigenvalues", given, given.shape[:-1])


def eigenpairs(matrices: Any) -> tuple[Value, Value]:
    """Return the `eigenvalues`, and eigenvectors as columns. The largest entry of each is positive."""
    given = as_value(matrices)
    *stack, n = given.shape[:-1] or (0,)
    pairs = _made("eigenpairs", given, (*stack, n + 1, n))
    return pairs[..., 0, :], pairs[..., 1:, :]


def followed(vectors: Value) -> Value:
    """Return, for a sequence of eigenvector matrices, the column that continues each column of the first.

    Vectors are matched by their overlap, so a near miss that falls between two samples looks like a crossing.
    """
    return _made("followed", vectors, vectors.shape[:-1])


def _followed(vectors: Array) -> Array:
    count, n, _ = vectors.shape
    places = np.tile(np.arange(n), (count, 1))
    for k in range(1, count):
        overlaps = abs(vectors[k - 1][:, places[k - 1]].T @ vectors[k])
        for _ in range(n):
            curve, column = divmod(int(overlaps.argmax()), n)
            places[k, curve] = column
            overlaps[curve, :] = overlaps[:, column] = -1
    return places.astype(float)


def real_form(matrices: Array) -> tuple[Array, int]:
    """Return real symmetric matrices with the eigenvalues of Hermitian ones, and how often each occurs."""
    if not np.iscomplexobj(matrices):
        return matrices, 1
    return np.block([[matrices.real, -matrices.imag], [matrices.imag, matrices.real]]), 2
