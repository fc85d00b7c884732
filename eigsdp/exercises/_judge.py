"""What the checkers share: reading the reader's result, and saying what is wrong with it."""

import tracemalloc
from collections.abc import Callable, Mapping
from numbers import Number
from typing import Any

import numpy as np
import scipy.sparse
from numpy.typing import ArrayLike

Answer = Callable[..., Any]


class CheckFailed(AssertionError):
    """The answer to an exercise is wrong."""


def require(condition: Any, message: str) -> None:
    """Fail with `message` unless `condition` holds."""
    if not condition:
        raise CheckFailed(message)


def unpack(result: Any, *names: str) -> tuple[Any, ...]:
    """Return `result` as a tuple, having checked that it has one part for each name."""
    is_sequence = isinstance(result, tuple | list) or (isinstance(result, np.ndarray) and result.ndim > 0)
    require(
        is_sequence and len(result) == len(names),
        f"Your function should return {len(names)} things: {', '.join(names)}.",
    )
    return tuple(result)


def numbers(result: Any, shape: tuple[int, ...], what: str = "the result", finite: bool = True) -> np.ndarray:
    """Return `result` as an array of this shape. Axes of length 1 do not count."""
    if isinstance(result, tuple | list):
        result = [part.toarray() if scipy.sparse.issparse(part) else part for part in result]
    try:
        array = np.asarray(result.toarray() if scipy.sparse.issparse(result) else result)
    except ValueError:
        raise CheckFailed(f"Expected {what} to be an array, but its parts differ in shape.") from None
    if array.dtype.kind == "O" and all(isinstance(entry, Number) for entry in array.flat):
        array = array.astype(complex)  # fractions
    if array.dtype.kind not in "biufc":
        entries = [entry for entry in np.ravel(array).tolist() if not isinstance(entry, Number)]
        raise CheckFailed(f"Expected numbers for {what}, but got {type([*entries, result][0]).__name__}.")
    if [size for size in array.shape if size != 1] != [size for size in shape if size != 1]:
        wanted = f"have shape {shape}" if shape else "be a single number"
        hint = " Is it transposed?" if array.shape == shape[::-1] else ""
        raise CheckFailed(f"Expected {what} to {wanted}, but its shape is {array.shape}.{hint}")
    require(not np.isnan(array).any(), f"There is a NaN in {what}.")
    require(not finite or np.isfinite(array).all(), f"Expected {what} to be finite here.")
    array = array.reshape(shape).astype(np.result_type(array, float))
    return array if np.any(array.imag) else array.real


def expect(
    result: Any,
    right: ArrayLike,
    what: str = "the result",
    tol: float = 1e-7,
    *,
    slips: Mapping[str, Any] | None = None,
) -> None:
    """Fail unless `result` equals `right`, to `tol` times (1 + the largest entry of `right`).

    `slips` maps a hint to the wrong result that calls for it. If none fits, the message names the kind of
    mistake where it can be recognized. An infinite entry of `right` must be matched exactly.
    """
    want = np.asarray(right) * 1.0
    got = numbers(result, want.shape, what, finite=False)
    allowed = tol * (1 + np.abs(want[np.isfinite(want)]).max(initial=0))

    def fits(guess: Any) -> bool:
        return np.shape(guess) == got.shape and np.allclose(got, guess, rtol=0, atol=allowed)

    if fits(want):
        return
    if fitting := [text for text, wrong in (slips or {}).items() if fits(wrong)]:
        raise CheckFailed(f"You have not got {what} right. {fitting[0]}")
    require(np.isfinite(got[np.isfinite(want)]).all(), f"Expected {what} to be finite here.")
    require(np.isfinite(want).all(), f"You have not got {what} right.")
    raise CheckFailed(_diagnose(got, want, allowed).format(what))


def peak_bytes(call: Callable[[], Any]) -> tuple[Any, int]:
    """Return the result of a call, and the most memory that it held. Unlike time, that is repeatable."""
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    tracemalloc.reset_peak()
    before = tracemalloc.get_traced_memory()[0]
    try:
        return call(), tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()


def _diagnose(got: np.ndarray, want: np.ndarray, allowed: float) -> str:
    def fits(guess: Any) -> bool:
        return bool(np.shape(guess) == got.shape and np.abs(got - guess).max() <= allowed)

    if fits(-want):
        return "On this input the sign of {} is wrong."
    if np.abs(got).max() <= min(allowed, 1e-9 * np.abs(want).max()):
        return "You return zero for {}, which is wrong here."
    if got.ndim == 2 and (fits(want.T) or fits(want.conj().T)):
        return "You return the transpose of {}."
    if got.ndim == 1 and fits(want[::-1]):
        return "The entries of {} are in reverse order."
    # Any two numbers differ by some factor and some offset, so for one number try only the likely factors.
    varied = np.abs(want - want.mean()).max() > allowed
    factors = [np.vdot(want, got) / np.vdot(want, want)] if varied else [2, -2, 0.5, -0.5]
    if any(fits(factor * want) for factor in factors):
        return "On this input you are off by a constant factor in {}."
    if varied and fits(want + (got - want).mean()):
        return "Every entry of {} is off by the same amount."
    if np.abs(got - want).max() <= 1e-3 * np.abs(want).max():
        return "You are close, but {} is not accurate enough."
    return "You have not got {} right."


def symmetric(rng: np.random.Generator, n: int) -> np.ndarray:
    """Draw a real symmetric matrix of order n."""
    M = rng.standard_normal((n, n))
    return (M + M.T) / 2
