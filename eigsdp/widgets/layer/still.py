"""A scene drawn by matplotlib, for print and for browsers without scripts."""

from __future__ import annotations

import itertools
import re
from typing import Any

import numpy as np
from matplotlib import rc_context
from matplotlib.collections import LineCollection
from matplotlib.colors import Colormap, LinearSegmentedColormap, Normalize, to_hex, to_rgba, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import FancyArrowPatch, Patch
from matplotlib.ticker import MaxNLocator
from matplotlib.transforms import ScaledTranslation
from mpl_toolkits.mplot3d.art3d import Poly3DCollection
from mpl_toolkits.mplot3d.proj3d import proj_transform

from eigsdp.plots.style import COLOURS, WIDTH, Figure, styled
from eigsdp.widgets.layer.marks import MAPS, Mark
from eigsdp.widgets.layer.panels import BasePanel
from eigsdp.widgets.layer.scene import Scene
from eigsdp.widgets.layer.values import Array, State, truth, write

_POINTS = 0.72  # in a pixel
_MARKERS = {
    "circle": "o",
    "square": "s",
    "diamond": "D",
    "triangle": "^",
    "cross": "x",
    "plus": "+",
    "star": "*",
}
_ANCHORS = {
    "centre": ("center", "center", 0, 0),
    "left": ("right", "center", -5, 0),
    "right": ("left", "center", 5, 0),
    "above": ("center", "bottom", 0, 5),
    "below": ("center", "top", 0, -5),
}
_SCRIPT = re.compile(r"([_^])\{([\w +\-\N{MINUS SIGN}*,.()/]+)\}")


@styled
def draw(scene: Scene, state: State) -> Figure:
    """Draw a scene with its controls at the values in `state`."""
    rows = _rows(scene.panels)
    caption = _caption(scene, state)
    heights = [max(_height(scene.panels[i], len(row)) for i in row) for row in rows]
    fig = Figure(figsize=(WIDTH, sum(heights) + 0.2 * len(caption)), layout="constrained")
    fig.set_layout_engine("constrained", h_pad=0.08, w_pad=0.08)
    grid = fig.add_gridspec(len(rows), 20, height_ratios=heights)
    for r, row in enumerate(rows):
        shares = [scene.panels[i].settings["share"] for i in row]
        split = round(20 * shares[0] / sum(shares))
        for place, i in zip([grid[r, :split], *([grid[r, split:]] if split < 20 else [])], row, strict=True):
            limits = {axis: pair.at(state) for axis, pair in scene.limits[i].items()}
            _panel(fig, place, scene.panels[i], limits, state, len(row))
    if caption:
        fig.supxlabel("\n".join(map(_text, caption)), fontsize=9)
    return fig


def _rows(panels: list[BasePanel]) -> list[list[int]]:
    """Put the panels two abreast, but for the wide ones."""
    rows: list[list[int]] = []
    for i, panel in enumerate(panels):
        if i and len(rows[-1]) == 1 and not (panel.settings["wide"] or panels[i - 1].settings["wide"]):
            rows[-1].append(i)
        else:
            rows.append([i])
    return rows


def _legend_columns(panel: BasePanel, abreast: int) -> int:
    longest = max((len(mark.style["label"]) for mark in panel.marks), default=0)
    return max(1, 88 // abreast // (longest + 7))


def _height(panel: BasePanel, abreast: int) -> float:
    labels = {mark.style["label"] for mark in panel.marks} - {""}
    return float(
        panel.settings["height"] / 100 + 0.2 * np.ceil(len(labels) / _legend_columns(panel, abreast))
    )


def _caption(scene: Scene, state: State) -> list[str]:
    """Return the values of the controls and the readouts, in lines that fit the figure."""
    shown = [c for c in scene.controls if not c.shape and not any(c is other for other in scene.more[1])]
    controls = [(c.label, write(state[c.name], getattr(c, "format", ""))) for c in shown]
    readouts = [(label, value.at(state).item()) for label, value in scene.readouts.items()]
    lines: list[str] = []
    for group in (controls, readouts):
        lines.append("")
        for item in (f"{label}: {text}" if label else text for label, text in group if text):
            if len(lines[-1]) + len(item) > 85:
                lines.append("")
            lines[-1] += "     " * bool(lines[-1]) + item
    return [line for line in lines if line]


def _text(text: str) -> str:
    """Keep text from being read as mathematics, but for its subscripts and superscripts."""

    def script(match: re.Match[str]) -> str:
        inner = match[2].replace("_", r"\_").replace(" ", r"\ ")
        return rf"${match[1]}{{\mathrm{{{inner}}}}}$"

    return _SCRIPT.sub(script, text.replace("$", r"\$"))


def _panel(
    fig: Figure, place: Any, panel: BasePanel, limits: dict[str, Array], state: State, abreast: int
) -> None:
    settings = panel.settings
    ax: Any
    if settings["solid"]:
        with rc_context({"grid.color": "#e3e5e8"}):  # three-dimensional grids ignore the style's opacity
            ax = fig.add_subplot(place, projection="3d", proj_type="ortho", computed_zorder=False)
        ax.view_init(settings["elevation"], settings["azimuth"])
        box = [np.ptp(pair) for pair in limits.values()] if settings["equal"] else [1, 1, settings["tall"]]
        ax.set_box_aspect(box, zoom=settings["zoom"] * (0.85 if settings["axes"] else 1.15))
    else:
        ax = fig.add_subplot(place, aspect="equal" if settings["equal"] else "auto")
    for axis, pair in limits.items():
        line = getattr(ax, axis + "axis")
        if settings["log"][axis]:
            getattr(ax, f"set_{axis}scale")("log", nonpositive="mask")
        if settings["solid"]:
            line.set_pane_color((0, 0, 0, 0))
            line.set_major_locator(
                MaxNLocator(4, steps=[1, 2, 5, 10], prune="lower" if axis == "y" else None)
            )
            line.set_rotate_label(False)
            line.labelpad = -2
        elif (ticks := settings["ticks"][axis]) is not None:
            line.set_ticks([at for at, _ in ticks], [_text(text) for _, text in ticks])
        elif settings["whole"][axis]:
            line.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10], integer=True))
        line.set_label_text(_text(settings["labels"][axis]), fontsize=10)
        ax.set(**{axis + "lim": pair})
    ax.tick_params(labelsize=9, pad=-1 if settings["solid"] else 3)
    ax.set_title(_text(settings["title"]), fontsize=10, y=1)
    if not settings["axes"]:
        ax.set_axis_off()

    shown = [(mark, {name: value.at(state) for name, value in mark.values.items()}) for mark in panel.marks]
    shown = [(mark, data) for mark, data in shown if truth(data["visible"])]
    if settings["solid"]:
        _faces(ax, shown, limits)
    for order, (mark, data) in enumerate(shown):
        if not (settings["solid"] and mark.kind in ("surface", "polygon")):
            common = {"zorder": 3 + order / len(shown), "alpha": mark.style["opacity"]}
            _mark(
                ax, mark, data, common | ({"clip_on": False, "in_layout": False} if settings["solid"] else {})
            )
    keys = {
        _text(mark.style["label"]): _key(mark, _colours(data)[0])
        for mark, data in shown
        if mark.style["label"] and (mark.kind != "heatmap" or "pattern" in mark.style)
    }
    if keys:
        drop = 0.55 if settings["axes"] else 0.0
        below = ax.transAxes + _shift(fig, 0, -72 * drop * (0.4 if settings["solid"] else 0.8))
        options = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "bbox_transform": below, "fontsize": 9}
        ax.legend(keys.values(), keys, ncols=_legend_columns(panel, abreast), columnspacing=1, **options)


def _shift(fig: Any, dx: float, dy: float) -> Any:
    """Return a translation by so many points."""
    return ScaledTranslation(dx / 72, dy / 72, fig.dpi_scale_trans)


def _colours(data: dict[str, Array]) -> list[str]:
    return [MAPS[n][4] if n in MAPS else COLOURS.get(n, "none") for n in data["colour"].ravel()] or ["none"]


def _colour_map(name: str) -> Colormap:
    stops: Any = MAPS.get(name) or [to_rgba(COLOURS[name], 0), to_rgba(COLOURS[name], 1)]
    return LinearSegmentedColormap.from_list(name, stops)


def _stroke(mark: Mark, colour: str) -> dict[str, Any]:
    """Return matplotlib's options for a line or for points."""
    style = mark.style
    options = {"color": colour, "linewidth": _POINTS * style.get("width", 1)}
    options["linestyle"] = style.get("dash", "none")
    if style.get("marker"):
        size = _POINTS * style["size"] * {"star": 3, "diamond": 1.6, "plus": 2.4}.get(style["marker"], 1.9)
        options |= {"marker": _MARKERS[style["marker"]], "markersize": size}
        options |= {"markerfacecolor": "none" if style.get("hollow") else colour, "markeredgewidth": 1.2}
    return options


def _key(mark: Mark, colour: str) -> Any:
    if mark.kind in ("polygon", "surface", "bars", "heatmap"):
        return Patch(facecolor=colour, alpha=max(mark.style["opacity"], 0.3))
    if mark.kind == "arrows":
        return Line2D([], [], marker=">", markersize=4, **_stroke(mark, colour))
    return Line2D([], [], alpha=mark.style["opacity"], **_stroke(mark, colour))


def _curves(mark: Mark, data: dict[str, Array]) -> Array:
    """Return the coordinates by curve, axis and point, as far as they are revealed."""
    points = np.stack([np.atleast_1d(data[axis]) for axis in "xyz" if axis in data], axis=-2)
    points = points.reshape(int(np.prod(mark.shape[:-1])), *points.shape[-2:])
    if "upto" in data:
        points = np.where(np.arange(points.shape[-1]) <= data["upto"] + 1e-9, points, np.nan)
    return points


def _mark(ax: Any, mark: Mark, data: dict[str, Array], common: dict[str, Any]) -> None:
    style, colours = mark.style, _colours(data)
    if mark.kind == "heatmap":
        norm, cmap = Normalize(*style["limits"]), _colour_map(data["colour"].item())
        options = {"origin": "lower", "interpolation": "none", "aspect": ax.get_aspect(), **common}
        image = ax.imshow(data["values"], cmap, norm, extent=style["extent"], **options)
        if style["label"] and "pattern" not in style:
            ax.figure.colorbar(image, label=_text(style["label"]), shrink=0.8)
        return
    curves = _curves(mark, data)
    if style["clip"] and "z" in data:
        low, high = ax.get_zlim()
        curves = np.where(((curves[:, 2] >= low) & (curves[:, 2] <= high))[:, None], curves, np.nan)
    if "blend" in data:
        (first, last), share = to_rgba_array(colours), np.nan_to_num(data["blend"]).clip(0, 1).reshape(-1, 1)
        colours = [to_hex(tuple(mixed)) for mixed in first + np.round(16 * share) / 16 * (last - first)]
    if mark.kind == "line" and "blend" in data:
        pieces = np.stack([curves[..., :-1], curves[..., 1:]], axis=-1).transpose(0, 2, 3, 1)
        hues = np.reshape(colours, (len(curves), -1))[:, 1:].ravel()
        stroke = {"colors": hues, "linewidths": _POINTS * style["width"], "capstyle": "round"}
        ax.add_collection(LineCollection(list(pieces.reshape(-1, 2, 2)), **stroke, **common))
        return
    if mark.kind == "line":
        for curve, colour in zip(curves, itertools.cycle(colours)):
            ax.plot(*curve, **_stroke(mark, colour), **common)
        return
    if mark.kind == "polygon":
        edge = {"edgecolor": COLOURS.get(style["edge"], "none"), "linewidth": _POINTS * style["width"]}
        for curve, colour in zip(curves, itertools.cycle(colours)):
            corners = curve[:, np.isfinite(curve).all(axis=0)]
            face = to_rgba(colour, style["opacity"])
            ax.fill(*corners, facecolor=face, linestyle=style["dash"], zorder=common["zorder"], **edge)
        return

    points = np.concatenate(list(curves), axis=1).T
    each = np.resize(colours, len(points))
    for colour in dict.fromkeys(colours):
        chosen = (each == colour) & np.isfinite(points).all(axis=1)
        at = points[chosen]
        if mark.kind == "points":
            ax.plot(*at.T, **_stroke(mark, colour), **common)
        elif mark.kind == "bars":
            foot = min(ax.get_ylim()) if ax.get_yscale() == "log" else 0
            ax.bar(at[:, 0], at[:, 1] - foot, style["width"], foot, color=colour, **common)
        elif mark.kind == "text":
            for point, text in zip(at, data["text"].ravel()[chosen], strict=True):
                _label(ax, point, str(text), mark, colour)
        elif mark.kind == "arrows":
            steps = np.stack([data["d" + axis].ravel()[chosen] for axis in "xyz" if axis in data], axis=1)
            for tail, head in zip(at, at + steps, strict=True):
                _arrow(ax, tail, head, _stroke(mark, colour) | common)
        else:
            for (place,) in at:
                getattr(ax, "ax" + mark.kind)(place, **_stroke(mark, colour), **common)


def _flat(ax: Any, point: Array) -> Array:
    """Return a point of a panel in the plane of the figure."""
    return point if len(point) == 2 else np.array(proj_transform(*point, ax.get_proj())[:2], dtype=float)


def _label(ax: Any, point: Array, text: str, mark: Mark, colour: str) -> None:
    across, up, dx, dy = _ANCHORS[mark.style["anchor"]]
    options = {"ha": across, "va": up, "color": colour, "fontsize": _POINTS * mark.style["size"], "zorder": 5}
    note = ax.annotate(_text(text), _flat(ax, point), (dx, dy), textcoords="offset points", **options)
    note.set(in_layout=False, annotation_clip=None if len(point) == 2 else False)


def _arrow(ax: Any, tail: Array, head: Array, options: dict[str, Any]) -> None:
    if np.isfinite(head).all() and np.any(head != tail):
        size = 4 + 4 * options["linewidth"]
        shape = {"arrowstyle": "-|>", "mutation_scale": size, "shrinkA": 0, "shrinkB": 0}
        arrow = FancyArrowPatch(tuple(_flat(ax, tail)), tuple(_flat(ax, head)), **shape, **options)
        ax.add_artist(arrow).set(in_layout=False, clip_on=len(tail) == 2)
        arrow.do_3d_projection = lambda: 0  # type: ignore[attr-defined]  # it is projected already


def _faces(ax: Any, shown: list[tuple[Mark, dict[str, Array]]], limits: dict[str, Array]) -> None:
    """Draw all surfaces and polygons as one collection, so that they are sorted by depth together."""
    faces, fills, edges, widths = (list[Any]() for _ in range(4))
    azimuth, elevation = np.radians([ax.azim - 35, ax.elev + 30])
    light = np.array([np.cos(azimuth), np.sin(azimuth), np.tan(elevation)]) * np.cos(elevation)
    scale = ax.get_box_aspect() / [np.ptp(pair) for pair in limits.values()]
    for mark, data in shown:
        if mark.kind == "surface":
            grid = np.stack([data[axis] for axis in "xyz"], axis=-1)
            quads = np.stack([grid[:-1, :-1], grid[:-1, 1:], grid[1:, 1:], grid[1:, :-1]], axis=2)
            polygons = quads.reshape(-1, 4, 3)
        elif mark.kind == "polygon":
            polygons = _curves(mark, data).swapaxes(1, 2)
            polygons = np.where(np.isfinite(polygons).all(axis=2, keepdims=True), polygons, polygons[:, :1])
        else:
            continue
        if polygons.shape[1] < 3:
            continue
        name, edge = data["colour"].flat[0], mark.style["edge"]
        level = (polygons[..., 2].mean(axis=1) - limits["z"].min()) / np.ptp(limits["z"])
        plain = np.resize(to_rgba_array(_colours(data)), (len(polygons), 4))
        colour = _colour_map(name)(level) if name in MAPS else plain
        normal = np.cross(polygons * scale, np.roll(polygons * scale, -1, axis=1)).sum(axis=1)
        lit = (abs(normal @ light) / np.maximum(np.linalg.norm(normal, axis=1), 1e-300))[:, None]
        fill = (colour * (0.62 + 0.38 * lit) + 0.16 * lit**4).clip(0, 1)
        fill[:, 3] = mark.style["opacity"]
        kept = abs(level - 0.5) <= 0.5 if mark.style["clip"] else np.isfinite(normal).all(axis=1)
        if mark.kind == "polygon" and (mark.style["front"] or mark.style["shines"]):
            rim = {
                "edgecolors": COLOURS[edge] if edge else "none",
                "linewidths": _POINTS * mark.style["width"],
            }
            whole = Poly3DCollection(polygons[kept], facecolors=fill[kept], **rim)
            whole.set(zorder=2.85, clip_on=False, in_layout=False)
            if kept.any():
                ax.add_collection3d(whole)
            continue
        faces += list(polygons[kept])
        fills += list(fill[kept])
        edges += [to_rgba(COLOURS[edge]) if edge else one * (one[3] == 1) for one in fill[kept]]
        widths.append(_POINTS * mark.style["width"] if edge else 0.3)
    if faces:
        # matplotlib would fill out the shorter faces with whatever is in memory, and may warn of overflow.
        corners = np.arange(max(map(len, faces)))
        faces = [face.take(corners, axis=0, mode="clip") for face in faces]
        collection = Poly3DCollection(faces, facecolors=fills, edgecolors=edges, linewidths=min(widths))
        collection.set(rasterized=len(faces) > 300, zorder=2.8, clip_on=False, in_layout=False)
        ax.add_collection3d(collection)
