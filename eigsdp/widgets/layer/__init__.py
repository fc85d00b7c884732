"""The drawing layer under every widget: Python describes a scene, and the browser draws it."""

from eigsdp.widgets.layer.controls import Choice, Entries, Slider
from eigsdp.widgets.layer.panels import Panel, Panel3D
from eigsdp.widgets.layer.spectra import eigenpairs, eigenvalues, followed, real_form
from eigsdp.widgets.layer.tables import lookup, over, precomputed
from eigsdp.widgets.layer.values import Value, as_value, fmt, where
from eigsdp.widgets.layer.widget import Widget, widget

__all__ = [
    "Choice",
    "Entries",
    "Panel",
    "Panel3D",
    "Slider",
    "Value",
    "Widget",
    "as_value",
    "eigenpairs",
    "eigenvalues",
    "fmt",
    "followed",
    "lookup",
    "over",
    "precomputed",
    "real_form",
    "where",
    "widget",
]
