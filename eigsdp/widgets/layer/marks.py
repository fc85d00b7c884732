"""One thing drawn in a panel: its coordinates and its style, checked when it is made."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import numpy as np

from eigsdp.plots.style import COLOURS
from eigsdp.widgets.layer.controls import Control
from eigsdp.widgets.layer.tables import Tabulated
from eigsdp.widgets.layer.values import Constant, Value, as_value, broadcast

#: Colour maps for heat maps and surfaces: viridis, and blue through grey to red.
MAPS = {
    "sequential": [
        "#440154",
        "#472d7b",
        "#3b528b",
        "#2c728e",
        "#21918c",
        "#28ae80",
        "#5ec962",
        "#addc30",
        "#fde725",
    ],
    "diverging": ["#0072b2", "#7fb2d6", "#ececec", "#eaa87a", "#d55e00"],
}

_COMMON = {"colour": "blue", "opacity": 1.0, "label": "", "visible": True, "front": False, "clip": False}
_STROKE = {"width": 2.0, "dash": "solid"}

#: The options of each kind of mark, with their defaults.
_OPTIONS: dict[str, dict[str, Any]] = {
    "line": {**_STROKE, "upto": None, "marker": None, "size": 3.0, "blend": None},
    "points": {"marker": "circle", "size": 5.0, "hollow": False, "upto": None, "blend": None},
    "polygon": {**_STROKE, "opacity": 0.25, "edge": None, "width": 1.5, "shines": False},
    "arrows": {**_STROKE, "blend": None},
    "text": {"colour": "ink", "anchor": "centre", "size": 14.0},
    "hline": {"colour": "grey", "width": 1.0, "dash": "dashed"},
    "vline": {"colour": "grey", "width": 1.0, "dash": "dashed"},
    "bars": {"width": 0.8},
    "heatmap": {"colour": "sequential", "limits": None},
    "surface": {"edge": None, "width": 0.5, "levels": None},
}

_WORDS = {
    "dash": ("solid", "dashed", "dotted", "dashdot"),
    "marker": (None, "circle", "square", "diamond", "triangle", "cross", "plus", "star"),
    "anchor": ("centre", "left", "right", "above", "below"),
    "edge": (None, *COLOURS),
}


class Mark:
    """A kind of mark, the `values` that may depend on controls, and the `style` that may not."""

    def __init__(self, kind: str, coordinates: Mapping[str, Any], options: Mapping[str, Any]):
        style = {**_COMMON, **_OPTIONS[kind]}
        if unknown := sorted(options.keys() - style.keys()):
            raise TypeError(f"{kind} has no option {unknown[0]!r}; its options are {', '.join(style)}")
        style.update(options)
        for option, words in _WORDS.items():
            if option in style and style[option] not in words:
                raise ValueError(f"{kind}: {option} must be one of {words}, not {style[option]!r}")
        for option in {"opacity", "width", "size"} & style.keys():
            style[option] = float(style[option])
        style["label"] = str(style["label"] or "")
        if (blend := style.pop("blend", None)) is not None:
            if as_value(style["colour"]).shape != (2,) or "z" in coordinates:
                raise ValueError(f"{kind}: blend needs a flat panel and a list of two colours")
            coordinates = {**coordinates, "blend": blend}

        try:
            values = dict(zip(coordinates, broadcast(*coordinates.values()), strict=True))
        except ValueError as error:
            raise ValueError(f"{kind}({', '.join(coordinates)}): {error}") from None
        for name, value in values.items():
            if value.text != (name == "text"):
                raise TypeError(f"{kind}: {name} must be {'numbers' if value.text else 'text'}")
        self.shape = next(iter(values.values())).shape
        if kind in ("line", "polygon") and not self.shape:
            raise ValueError(f"{kind} needs arrays of coordinates, not single numbers")
        if kind in ("surface", "heatmap") and len(self.shape) != 2:
            raise ValueError(f"{kind} needs two-dimensional arrays, not shape {self.shape}")

        values["colour"] = _colour(kind, style.pop("colour"))
        for option in ("visible", "upto"):
            if (given := style.pop(option, None)) is not None:
                values[option] = as_value(given)
                if values[option].shape or values[option].text:
                    raise ValueError(f"{kind}: {option} must be a single number or condition")
        self.kind = kind
        self.values = values
        self.style = style


def _colour(kind: str, colour: Any) -> Value:
    """Check every name that a colour can take."""
    value = as_value(colour)
    known = [*COLOURS, *(MAPS if kind in ("surface", "heatmap") else ())]
    names = _strings(value) if value.text else {repr(colour)}
    if unknown := sorted(names - {*known, ""}):
        raise ValueError(f"{kind}: colour must be one of {', '.join(known)}, not {unknown[0]!r}")
    return value


def _strings(value: Value) -> set[str]:
    if isinstance(value, Constant | Tabulated):
        return set(np.unique(value.data).tolist())
    if isinstance(value, Control):
        return set(value.nodes)
    return {string for arg in value.args if arg.text for string in _strings(arg)}
