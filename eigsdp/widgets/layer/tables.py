"""Values that Python computes ahead, at every node of some controls, and the browser looks up."""

from __future__ import annotations

import itertools
import math
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from eigsdp.widgets.layer.controls import Control
from eigsdp.widgets.layer.values import Array, State, Value, padded

_MOST_CALLS = 200_000


class Tabulated(Value):
    """An array with one leading axis for each control.

    Between the nodes of smooth sliders it is interpolated multilinearly. An entry that is not finite at one
    of the surrounding nodes takes its value from the nearest node instead.
    """

    def __init__(self, data: Array, controls: Sequence[Control], smooth: bool):
        sizes = _sizes(controls)
        if data.shape[: len(sizes)] != sizes:
            names = ", ".join(control.name for control in controls)
            raise ValueError(f"a table over {names} must have a shape that starts {sizes}, not {data.shape}")
        super().__init__("table", data.shape[len(sizes) :], controls, text=data.dtype.kind == "U")
        self.data = data
        self.controls = tuple(controls)
        self.smooth = smooth and not self.text

    def at(self, state: State) -> Array:
        positions = [control.position(state[control.name]) for control in self.controls]
        nearest = np.asarray(self.data[tuple(math.floor(p + 0.5) for p in positions)])
        if not self.smooth:
            return nearest
        total = np.zeros(self.shape)
        with np.errstate(invalid="ignore"):
            for corner in itertools.product(*(sorted({math.floor(p), math.ceil(p)}) for p in positions)):
                weight = math.prod(1 - abs(p - i) for p, i in zip(positions, corner, strict=True))
                total = total + weight * self.data[corner]
        return np.where(np.isfinite(total), total, nearest)

    def details(self) -> dict[str, Any]:
        return {"data": self.data, "smooth": self.smooth}


def lookup(data: Any, *controls: Control, smooth: bool = True) -> Value:
    """Index data that is already computed by controls: ``lookup(errors, k)`` stands for ``errors[k]``.

    Parameters
    ----------
    data
        An array or nested list, with one leading axis for each control and one entry on it for each node.
        Short rows are padded with NaN.
    *controls
        The sliders and choices.
    smooth
        Interpolate between nodes. If False, the nearest node is used.
    """
    return Tabulated(padded(data), controls, smooth)


def over(*controls: Control, smooth: bool = True) -> Callable[[Callable[..., Any]], Any]:
    """Tabulate a function at every node of the controls: ``over(t, s)(lambda t, s: ...)``.

    The function returns a number, a string, an array, a list or None, and the result is a `Value`. If it
    returns a tuple, the result is a tuple of values. `smooth` is as for `lookup`.
    """
    sizes = _sizes(controls)
    if math.prod(sizes) > _MOST_CALLS:
        raise ValueError(f"a table over {sizes} nodes is too heavy; use coarser grids or fewer controls")

    def table(results: Sequence[Any]) -> Value:
        data = padded(results)
        return Tabulated(data.reshape(sizes + data.shape[1:]), controls, smooth)

    def tabulate(function: Callable[..., Any]) -> Any:
        results = [function(*node) for node in itertools.product(*(control.nodes for control in controls))]
        lengths = {len(r) if isinstance(r, tuple) else None for r in results if r is not None}
        if len(lengths) > 1:
            raise ValueError("the function must return a tuple of the same length at every node, or at none")
        length = next(iter(lengths), None)
        if length is None:
            return table(results)
        return tuple(table([None if r is None else r[i] for r in results]) for i in range(length))

    return tabulate


def precomputed(value: Value) -> Value:
    """Turn a formula that is too heavy for the browser into a table over the controls that it uses."""
    controls = [part for part in value.walk() if isinstance(part, Control)]
    names = [control.name for control in controls]
    return over(*controls)(lambda *node: value.at(dict(zip(names, node)))) if controls else value


def _sizes(controls: Sequence[Control]) -> tuple[int, ...]:
    if not controls or not all(isinstance(control, Control) for control in controls):
        raise TypeError("a table needs one or more controls, each a Slider or a Choice")
    return tuple(len(control.nodes) for control in controls)
