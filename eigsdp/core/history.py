"""The record of a run: one step for each iterate."""

from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np

from eigsdp.core.check import Accuracy
from eigsdp.core.table import Table
from eigsdp.linalg.types import Array, Matrix

#: Up to this order, the history keeps X and the arrays among the details of every step.
SMALL_ORDER = 250
#: The usual columns: header and format.
COLUMNS = {
    "iteration": ("k", "d"),
    "objective": ("objective", ".9g"),
    "gap": ("gap", ".1e"),
    "primal_infeasibility": ("primal inf.", ".1e"),
    "dual_infeasibility": ("dual inf.", ".1e"),
}


@dataclass(frozen=True, repr=False, eq=False)
class Step(Accuracy):
    """One iterate, in the caller's sense and units. Step 0 is the starting point.

    Attributes
    ----------
    iteration : int
    objective, primal_objective : float
        ⟨b, y⟩ and ⟨C, X⟩.
    gap, primal_infeasibility, dual_infeasibility, error : float
        The three relative errors, and the largest of them.
    seconds : float
        The time since the run began.
    y : ndarray
    point : ndarray
        Where the method itself stands. A spectral method moves freely, and reports as `y` the feasible point
        that it gets from `point` by a shift.
    X : array or None
        Kept only up to order 250.
    details : dict
        The method's own quantities, such as the step size; ``step["t"]`` reads one. Except for ``a``,
        ``lambda_max``, ``mu``, ``S`` and ``phi``, they refer to the problem as the method sees it: in the
        sense "max", and rescaled if its data are very large or small, unless ``scale=False``. So do ``a`` and
        ``lambda_max`` if the variables had to be rescaled one by one. Arrays among the details are kept only
        up to order 250.
    """

    iteration: int
    seconds: float
    y: Array
    point: Array
    X: Matrix | None = None
    details: dict[str, Any] = field(default_factory=dict)

    @property
    def x(self) -> Array | None:
        """The diagonal of X, which is the primal point of a linear program."""
        return None if self.X is None else self.X.diagonal().real

    def __getitem__(self, name: str) -> Any:
        return getattr(self, name) if name in _FIELDS else self.details[name]

    def get(self, name: str) -> Any:
        """Return an attribute or a detail by name, or None if this step has no such detail."""
        return self[name] if name in _FIELDS or name in self.details else None

    def __repr__(self) -> str:
        return f"<Step {self.iteration}: objective {self.objective:.9g}, error {self.error:.1e}>"


_FIELDS = ("error", "x", *(item.name for item in fields(Step)))


class History(list[Step]):
    """The steps of a run, as a list that prints as a table.

    Examples
    --------
    >>> from eigsdp import examples, solve
    >>> history = solve(examples.path(3), "newton").history
    >>> history.column("objective").round(4)
    array([4.2426, 4.    ])
    >>> history.table("iteration", "objective", objective=".3f")
    k  objective
    0      4.243
    1      4.000
    """

    def column(self, name: str) -> Array:
        """Return one attribute or detail of every step; a missing number is NaN."""
        self._require([name])
        values = [step.get(name) for step in self]
        present = next((value for value in values if value is not None), 0.0)
        blank = "" if isinstance(present, str) else np.full(np.shape(present), np.nan)
        return np.array([blank if value is None else value for value in values])

    def table(self, *names: str, **formats: str) -> Table:
        """Return a table of the named attributes and details, or of the usual ones.

        A keyword gives a column's format, as in ``history.table("iteration", "t", t=".6f")``.
        """
        self._require([*names, *formats])
        names = names or tuple(COLUMNS)
        columns = [COLUMNS.get(name, (name, "")) for name in names]
        return Table(
            [header for header, _ in columns],
            [[step.get(name) for name in names] for step in self],
            [formats.get(name, usual) for name, (_, usual) in zip(names, columns, strict=True)],
        )

    def _require(self, names: Iterable[str]) -> None:
        known = dict.fromkeys([*_FIELDS, *(name for step in self for name in step.details)])
        for name in names:
            if name not in known:
                raise ValueError(f"this history has no {name!r}; it has {', '.join(known)}")

    def __repr__(self) -> str:
        return repr(self.table())

    def _repr_pretty_(self, printer: Any, cycle: bool) -> None:
        printer.text(repr(self))

    def _repr_html_(self) -> str:
        return self.table()._repr_html_()
