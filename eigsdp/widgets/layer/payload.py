"""A scene as compact JSON for the browser."""

from __future__ import annotations

import base64
import json
from typing import Any

import numpy as np

from eigsdp.plots.style import COLOURS, DARK_COLOURS
from eigsdp.widgets.layer.marks import MAPS
from eigsdp.widgets.layer.scene import Scene
from eigsdp.widgets.layer.values import Array, Value

MOST_BYTES = 3_000_000
_SMALL = 256


class Graph:
    """The values of a scene in a list, each after its arguments, and each once."""

    def __init__(self) -> None:
        self.nodes: list[dict[str, Any]] = []
        self._places: dict[str, int] = {}
        self._added: dict[tuple[int, bool], int] = {}

    def add(self, value: Value, exact: bool = False) -> int:
        """Return the place of a value. Numbers that will be written as text are kept `exact`."""
        exact = exact or value.op == "format"
        if (id(value), exact) in self._added:
            return self._added[id(value), exact]
        args = [self.add(arg, exact) for arg in value.args]
        node: dict[str, Any] = {"op": value.op, "shape": value.shape, "args": args}
        for key, item in value.details().items():
            node[key] = pack(item, exact) if isinstance(item, np.ndarray) else item
        place = self._places.setdefault(json.dumps(node), len(self.nodes))
        if place == len(self.nodes):
            self.nodes.append(node)
        self._added[id(value), exact] = place
        return place


def pack(array: Array, exact: bool = False) -> dict[str, Any]:
    """Encode an array in base64, in the smallest type that draws it faithfully."""
    if array.dtype.kind == "U":
        strings, index = np.unique(array, return_inverse=True)
        return {"strings": strings.tolist(), **pack(index)}
    kind = _storage(array, exact)
    if kind == "u2" and array.size > _SMALL:  # the indices of a slice or a transpose rise evenly
        first = int(array.flat[0])
        steps = [int(array.take(min(1, n - 1), k).flat[0]) - first for k, n in enumerate(array.shape)]
        if np.array_equal(array, first + np.tensordot(steps, np.indices(array.shape), 1)):
            return {"first": first, "steps": list(zip(array.shape, steps, strict=True))}
    return {"type": kind, "bytes": base64.b64encode(array.astype("<" + kind).tobytes()).decode()}


def _storage(array: Array, exact: bool) -> str:
    finite = array[np.isfinite(array)]
    if finite.size == array.size and np.all((array >= 0) & (array < 2**16) & (array == np.round(array))):
        return "u1" if np.all(array < 2**8) else "u2"
    if exact or array.size <= _SMALL:
        return "f8"
    if not finite.size:
        return "f4"
    largest = np.abs(finite).max()
    # Single precision resolves a pixel unless the entries agree in their leading digits.
    return "f4" if 1e-30 < largest < 1e30 and np.ptp(finite) > 1e-3 * largest else "f8"


def encode(scene: Scene) -> str:
    """Return the scene as JSON that can stand inside a script element."""
    graph = Graph()
    panels = [
        {
            **panel.settings,
            "limits": {axis: graph.add(pair) for axis, pair in limits.items()},
            "views": {name: [*map(graph.add, view)] for name, view in panel.views.items()},
            "drag": {axis: slider.name for axis, slider in panel.drag.items()},
            "marks": [
                {
                    "kind": mark.kind,
                    "shape": mark.shape,
                    "values": {name: graph.add(value) for name, value in mark.values.items()},
                    **mark.style,
                }
                for mark in panel.marks
            ],
        }
        for panel, limits in zip(scene.panels, scene.limits, strict=True)
    ]
    description = {
        "alt": scene.alt,
        "controls": [control.describe() for control in scene.controls],
        "panels": panels,
        "readouts": [[label, graph.add(value)] for label, value in scene.readouts.items()],
        "play": None
        if scene.play is None
        else {"control": scene.play.name, "until": graph.add(scene.until, True)},
        "more": {"label": scene.more[0], "controls": [control.name for control in scene.more[1]]},
        "nodes": graph.nodes,
        "colours": {"light": COLOURS, "dark": DARK_COLOURS},
        "maps": MAPS,
    }
    text = to_json(description)
    if len(text) > MOST_BYTES:
        heaviest = max(graph.nodes, key=lambda node: len(node.get("data", {}).get("bytes", "")))
        names = ", ".join(graph.nodes[arg]["name"] for arg in heaviest["args"]) or "no control"
        raise ValueError(
            f"the scene is too heavy: {len(text) / 1e6:.1f} MB, where {MOST_BYTES / 1e6:g} MB is the most. "
            f"Its largest array has shape {heaviest['shape']} and is tabulated over {names}. Use coarser "
            "grids, or tabulate a few coefficients and combine them in a formula."
        )
    return text


def to_json(item: Any) -> str:
    """Write JSON with no ``<`` in it, so that no text can end the element that holds it."""
    text = json.dumps(item, separators=(",", ":"), allow_nan=False, default=lambda number: number.item())
    return text.replace("<", "\\u003c")
