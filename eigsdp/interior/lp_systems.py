"""The ways to solve the Newton system of a linear program, by name."""

from collections.abc import Callable

from eigsdp.core import inputs
from eigsdp.interior.lp.systems.augmented import Complete, Partitioned
from eigsdp.interior.lp.systems.auto import Automatic
from eigsdp.interior.lp.systems.base import NewtonSystem
from eigsdp.interior.lp.systems.columns import Woodbury, WoodburyCG
from eigsdp.interior.lp.systems.normal import Dense, Diagonal, Reordered
from eigsdp.linalg.types import Matrix

SYSTEMS: dict[str, Callable[[Matrix], NewtonSystem]] = {
    route.name: route
    for route in (Automatic, Complete, Partitioned, Dense, Reordered, Woodbury, WoodburyCG, Diagonal)
}


def newton_system(A: Matrix, name: str = "auto") -> NewtonSystem:
    """Return a solver for AΔx = r₁, A*Δy + Δs = r₂ and SΔx + XΔs = r₃.

    Parameters
    ----------
    A : matrix
        m × n, with independent rows.
    name : str
        "complete" and "partitioned" factor an indefinite system of order 2n + m or n + m. The others solve
        the normal equations: "cholesky" (dense), "sparse" (minimum degree ordering), "woodbury" and
        "woodbury-cg" (dense columns set aside), and "cg" (diagonal preconditioner). "auto" chooses, and is
        the only one that refines its answers.

    Examples
    --------
    >>> import numpy as np
    >>> system = newton_system(np.array([[1.0, 1.0]]))
    >>> system.factor(np.ones(2), np.ones(2))
    >>> dx, dy, ds = system.solve(np.ones(1), np.zeros(2), np.zeros(2))
    >>> dx.round(6)
    array([0.5, 0.5])
    """
    return SYSTEMS[inputs.choice(name, "system", SYSTEMS)](A)
