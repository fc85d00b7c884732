"""The book's interactive figures.

Each function returns a widget. In JupyterLab its controls are attributes that can be read, set and
observed; on the book's site it runs with no kernel. `eigsdp.widgets.layer` has the parts to build more.
"""

from importlib import import_module
from typing import Any

#: The module of each widget. It is imported on first use.
_MODULES = {
    "psd_cone": "cones",
    "objective_direction": "programs",
    "separating_ellipsoid": "programs",
    "central_path": "lp_path",
    "conditioning": "systems",
    "fill_in": "systems",
    "spectrahedron_path": "sdp_path",
    "projected_cones": "projection",
    "eigenvalue_surface": "curves",
    "eigenvalue_curves": "curves",
    "step_models": "steps",
    "avoided_crossing": "kinks",
    "kink_directions": "kinks",
    "eigensolver_steps": "eigensolvers",
    "projected_curves": "subspaces",
    "bundle_steps": "bundle",
    "trust_box": "overton",
    "method_paths": "race",
    "rank_and_bound": "large",
    "hyperplane_rounding": "large",
}

_EXTRA = {"IPython", "anywidget", "contourpy", "cycler", "ipywidgets", "matplotlib", "traitlets"}

__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    try:
        module = import_module(f"{__name__}.{_MODULES[name]}")
    except ModuleNotFoundError as error:
        if (error.name or "").partition(".")[0] not in _EXTRA:
            raise
        raise ModuleNotFoundError(
            f'Widgets need {error.name}. In your copy of the book\'s repository, run: pip install ".[book]"',
            name=error.name,
        ) from error
    return getattr(module, name)


def __dir__() -> list[str]:
    return sorted(_MODULES)
