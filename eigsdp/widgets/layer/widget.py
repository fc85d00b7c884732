"""A scene as a Jupyter widget that also carries a copy of itself for pages with no kernel."""

from __future__ import annotations

import base64
import html
import io
import re
from collections.abc import Mapping, Sequence
from importlib.resources import files
from typing import Any

import anywidget
import traitlets
from IPython.display import display
from PIL import features

from eigsdp.plots.style import Figure
from eigsdp.widgets.layer import still
from eigsdp.widgets.layer.controls import Control, Slider
from eigsdp.widgets.layer.panels import BasePanel
from eigsdp.widgets.layer.payload import encode, to_json
from eigsdp.widgets.layer.scene import Scene

_BROWSER = files(__package__) / "browser"
_VIEW = "application/vnd.jupyter.widget-view+json"
_PARTS = (
    *("eigen", "values", "theme", "text", "ticks", "pen", "flat", "camera", "raster", "solid"),
    *("legend", "controls", "handles", "toolbar", "main"),
)

#: The browser's code as one ES module: its files in order, without their imports of each other.
MODULE = "".join(
    re.sub(r"^import .*\n", "", (_BROWSER / f"{part}.js").read_text("utf-8"), flags=re.MULTILINE)
    for part in _PARTS
)
STYLE = (_BROWSER / "widget.css").read_text("utf-8")


class Widget(anywidget.AnyWidget):
    """An interactive figure. Each control is an attribute, which can be read, set and observed."""

    _esm = MODULE
    _css = STYLE
    _payload = traitlets.Unicode().tag(sync=True)

    def __init__(self, scene: Scene):
        self._scene = scene
        super().__init__(_payload=encode(scene), **scene.start)

    @property
    def controls(self) -> dict[str, Any]:
        """The present value of each control."""
        return {control.name: getattr(self, control.name) for control in self._scene.controls}

    @property
    def readouts(self) -> dict[str, str]:
        """The text of each readout, at the present values of the controls."""
        return {label: value.at(self.controls).item() for label, value in self._scene.readouts.items()}

    def still(self) -> Figure:
        """Draw the widget as a still figure, at the present values of the controls."""
        return still.draw(self._scene, self.controls)

    def html(self) -> str:
        """Return HTML that runs the widget with no kernel and no network, and shows a still otherwise."""
        picture, kind = io.BytesIO(), "webp" if features.check("webp") else "png"
        self.still().savefig(picture, format=kind, dpi=180, pil_kwargs={"quality": 80})
        source = f"data:image/{kind};base64," + base64.b64encode(picture.getvalue()).decode()
        anchor = f' id="{html.escape(self._scene.anchor)}"' if self._scene.anchor else ""
        return (
            f'<div class="eigsdp-widget tex2jax_ignore mathjax_ignore"{anchor}><style>{STYLE}</style>'
            f'<img class="eigsdp-still" alt="{html.escape(self._scene.alt)}" src="{source}">'
            '<script type="application/json">'
            f'{{"state":{to_json(self.controls)},"scene":{self._payload}}}</script>'
            f'<script type="module">{MODULE}\nmountStatic();</script></div>'
        )

    def _repr_mimebundle_(self, **options: Any) -> Any:
        if hasattr(super(), "_repr_mimebundle_"):
            data, metadata = super()._repr_mimebundle_(**options) or ({}, {})
        else:  # an early anywidget on ipywidgets 7
            data, metadata = {_VIEW: {"version_major": 2, "version_minor": 0, "model_id": self.model_id}}, {}
        return {**data, "text/html": self.html(), "text/plain": repr(self)}, metadata

    if hasattr(anywidget.AnyWidget, "_ipython_display_"):
        # Colab has ipywidgets 7, which displays a widget by this method and would leave out the HTML.
        def _ipython_display_(self, **options: Any) -> None:
            data, metadata = self._repr_mimebundle_()
            display(data, metadata=metadata, raw=True)
            self._handle_displayed(**options)

    def __repr__(self) -> str:
        return f"<Widget: {', '.join(self.controls)}>" if self.controls else "<Widget>"


class _ControlTrait(traitlets.TraitType):  # no subscript: Colab's traitlets 5.7 takes none
    """The attribute for one control, which refuses values that the control cannot take."""

    def __init__(self, control: Control):
        super().__init__(control.value)
        self.control = control

    def validate(self, obj: Any, value: Any) -> Any:
        return self.control.checked(value)


def widget(
    panels: BasePanel | Sequence[BasePanel],
    controls: Sequence[Control] = (),
    readouts: Mapping[str, Any] | None = None,
    *,
    alt: str,
    name: str = "",
    play: Slider | None = None,
    until: Any = None,
    more: tuple[str, Sequence[Control]] = ("", ()),
) -> Widget:
    """Assemble a widget.

    Parameters
    ----------
    panels
        One panel or several, which stand two abreast where there is room.
    controls
        Every slider and choice that the scene depends on, in the order in which they are shown.
    readouts
        Numbers or text to show under the controls, by label. A pair ``(value, ".3f")`` sets the format.
    alt
        What the picture shows, for readers who cannot see it.
    name
        The name of the function that makes it, which gives it an anchor on the page.
    play, until
        The slider that the button Play runs through, and the value at which it stops, by default the last.
    more
        A heading, and further controls that are folded under it.
    """
    panels = [panels] if isinstance(panels, BasePanel) else panels
    scene = Scene(panels, controls, readouts or {}, alt, name, play, until, more)
    for taken in scene.start:
        if hasattr(Widget, taken):
            raise ValueError(f"a control cannot be named {taken!r}, which every widget has as an attribute")
    traits = {control.name: _ControlTrait(control).tag(sync=True) for control in scene.controls}
    with_controls: type[Widget] = type("Widget", (Widget,), {"__module__": __name__, **traits})
    return with_controls(scene)
