"""A whole scene: panels, controls and readouts, checked against each other and with their limits fixed."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from eigsdp.widgets.layer.controls import Control, Slider
from eigsdp.widgets.layer.marks import Mark
from eigsdp.widgets.layer.panels import BasePanel
from eigsdp.widgets.layer.tables import Tabulated
from eigsdp.widgets.layer.values import Array, Constant, Value, as_value, fmt

_MOST_SAMPLES = 400
_MOST_FACES = 12_000


class Scene:
    """Everything that a widget shows. The parameters are those of `widget`."""

    def __init__(
        self,
        panels: Sequence[BasePanel],
        controls: Sequence[Control],
        readouts: Mapping[str, Any],
        alt: str,
        name: str = "",
        play: Slider | None = None,
        until: Any = None,
        more: tuple[str, Sequence[Control]] = ("", ()),
    ):
        self.panels = list(panels)
        self.controls, self.more = [*controls, *more[1]], more
        self.anchor = anchor_of(name) if name else ""
        if play is not None and not (isinstance(play, Slider) and any(play is c for c in self.controls)):
            raise TypeError("play must be one of the widget's sliders")
        self.play, self.until = (
            play,
            as_value(play.nodes[-1] if play is not None and until is None else until),
        )
        self.readouts = {str(label): _readout(label, value) for label, value in readouts.items()}
        self.alt = alt
        self._check()
        #: For each panel, the limits of each axis.
        self.limits = [
            {axis: _fitted(panel, axis) if pair is None else pair for axis, pair in panel.limits.items()}
            for panel in self.panels
        ]
        for panel, limits in zip(self.panels, self.limits, strict=True):
            panel.settings["whole"] = {axis: _counts(panel, axis) for axis in limits}
            for axis, pair in limits.items():
                _check_limits(axis, pair.at(self.start), panel.settings["log"][axis])
            for mark in panel.marks:
                if mark.kind == "heatmap":
                    given = mark.style["limits"]
                    mark.style["limits"] = _colour_limits(mark) if given is None else [*map(float, given)]

    @property
    def start(self) -> dict[str, Any]:
        """The first value of each control."""
        return {control.name: control.value for control in self.controls}

    def _values(self) -> Iterator[Value]:
        yield from (self.until, *self.readouts.values())
        for panel in self.panels:
            yield from panel.drag.values()
            yield from (angle for view in panel.views.values() for angle in view)
            yield from (pair for pair in panel.limits.values() if pair is not None)
            for mark in panel.marks:
                yield from mark.values.values()

    def _check(self) -> None:
        if not self.panels or not all(isinstance(panel, BasePanel) for panel in self.panels):
            raise TypeError("panels must be one or more of Panel and Panel3D")
        if not all(isinstance(control, Control) for control in self.controls):
            raise TypeError("controls must be sliders and choices")
        if not isinstance(self.alt, str) or not self.alt.strip():
            raise ValueError("alt must describe the picture, for readers who cannot see it")
        if len(self.start) < len(self.controls):
            raise ValueError("controls must have distinct names")
        used = {id(control): control for value in self._values() for control in _controls(value)}
        for control in self.controls:
            if used.pop(id(control), None) is None:
                raise ValueError(f"nothing in the scene depends on the control {control.name!r}")
        if used:
            raise ValueError(f"the scene depends on {used.popitem()[1].name!r}, which is not in controls")
        for panel in self.panels:
            faces = sum(math.prod(mark.shape) for mark in panel.marks if mark.kind == "surface")
            if faces > _MOST_FACES:
                raise ValueError(f"{faces} faces are too heavy to turn; use at most {_MOST_FACES} in a panel")


def anchor_of(name: str) -> str:
    """Return the id, on a page, of the widget that the function of this name makes."""
    return "widget-" + name.replace("_", "-")


def _readout(label: str, value: Any) -> Value:
    number, spec = value if isinstance(value, tuple) and len(value) == 2 else (value, ".4g")
    try:
        return fmt(f"{{:{spec}}}", number)
    except ValueError as error:
        raise ValueError(f"readout {label!r}: {error}") from None


def _controls(value: Value) -> list[Control]:
    return [part for part in value.walk() if isinstance(part, Control)]


def _entries(value: Value) -> Array:
    """Return the entries that a value takes: all for a table, and a spread of them for a formula."""
    if isinstance(value, Constant | Tabulated):
        return value.data.ravel()
    controls = _controls(value)
    count = max(2, int(_MOST_SAMPLES ** (1 / max(len(controls), 1))))
    spreads = [
        [c.nodes[i] for i in np.unique(np.linspace(0, len(c.nodes) - 1, count).round().astype(int))]
        for c in controls
    ]
    names = [control.name for control in controls]
    states = (dict(zip(names, node, strict=True)) for node in itertools.product(*spreads))
    return np.concatenate([value.at(state).ravel() for state in states])


def _fitted(panel: BasePanel, axis: str) -> Value:
    """Return limits that hold every mark of a panel at every setting, with a margin."""
    log = panel.settings["log"][axis]
    found, flush = [np.empty(0)], []
    for mark in panel.marks:
        if mark.kind == "heatmap":
            flush += mark.style["extent"][:2] if axis == "x" else mark.style["extent"][2:]
        if axis not in mark.values:
            continue
        found.append(_entries(mark.values[axis]))
        if mark.kind == "arrows":
            found.append(_entries(mark.values[axis] + mark.values["d" + axis]))
        if mark.kind == "bars":
            half = mark.style["width"] / 2
            found += [found[-1] - half, found[-1] + half] if axis == "x" else [np.zeros(1)]
    if flush:
        return as_value((min(flush), max(flush)))
    entries = np.concatenate(found)
    entries = np.log10(entries[entries > 0]) if log else entries
    entries = entries[np.isfinite(entries)]
    low, high = (entries.min(), entries.max()) if entries.size else (0.0, 1.0)
    margin = (
        (0 if panel.settings["solid"] else 0.04) * (high - low) if high > low else max(0.5, abs(low) / 20)
    )
    limits = np.array([low - margin, high + margin])
    return as_value(10**limits if log else limits)


def _counts(panel: BasePanel, axis: str) -> bool:
    """Tell whether an axis counts something, such as iterations or rows, and so takes whole ticks only."""
    if any(mark.style.get("matrix") for mark in panel.marks):
        return True
    if axis != "x" or panel.settings["equal"] or panel.settings["log"][axis]:
        return False
    entries = np.concatenate(
        [[], *(_entries(mark.values["x"]) for mark in panel.marks if "x" in mark.values)]
    )
    entries = np.unique(entries[np.isfinite(entries)])
    return bool(entries.size > 1 and np.all(np.diff(entries) == 1) and entries[0] == round(entries[0]))


def _check_limits(axis: str, pair: Array, log: bool) -> None:
    if not np.all(np.isfinite(pair)) or pair[0] == pair[1] or (log and pair.min() <= 0):
        kind = "positive" if log else "finite"
        raise ValueError(f"{axis}lim must be two different {kind} numbers, not {pair.tolist()}")


def _colour_limits(mark: Mark) -> list[float]:
    entries = _entries(mark.values["values"])
    entries = entries[np.isfinite(entries)]
    low, high = (float(entries.min()), float(entries.max())) if entries.size else (0.0, 1.0)
    colour = mark.values["colour"]
    if isinstance(colour, Constant) and np.all(colour.data == "diverging"):
        low, high = min(low, -high), max(high, -low)
    return [low, high] if low < high else [low - 1, high]
