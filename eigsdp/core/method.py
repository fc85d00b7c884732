"""What passes between a method and the driver.

A method is a generator ``method(problem, settings, *, its_own_options)``. Its problem always has the sense
"max" and independent constraints. It yields its starting point and then one `Iterate` a step, and returns a
`Stop` if it can do no more. `eigsdp.core.watch` ends it if it stalls, and the driver if it is optimal or out
of time.
"""

from collections.abc import Generator
from dataclasses import dataclass, field
from typing import Any, TypeAlias

from eigsdp.core.primal import Primal
from eigsdp.linalg.types import Array


@dataclass(frozen=True)
class Settings:
    """The accuracy that the driver will ask for, and the caller's starting point, if any.

    The gap must come within ``tol × (floor + |⟨b, y⟩|)``.
    """

    tol: float
    y0: Array | None = None
    floor: float = 1.0


@dataclass(frozen=True)
class Iterate:
    """A primal and a dual estimate. The method must not change these arrays afterwards.

    Attributes
    ----------
    X : Primal
    y : ndarray
    violation : float
        The method's own bound on max(λmax(C − 𝒜*(y)), 0). It goes into the history, and is recomputed before
        any status rests on it.
    point : ndarray, optional
        The method's own position in the space of y, where that is not y itself.
    details : dict
        Whatever else a table or a plot should know about the step that led here.
    distances : tuple of float
        What the method is driving to zero. As long as one of them falls, it is making progress.
    is_noise : bool
        Whether the step's gain was lost in rounding error.
    """

    X: Primal
    y: Array
    violation: float
    point: Array | None = None
    details: dict[str, Any] = field(default_factory=dict)
    distances: tuple[float, ...] = ()
    is_noise: bool = False


@dataclass(frozen=True)
class Stop:
    """Why a method ends, with a ray if it believes the problem infeasible. The driver verifies the ray.

    Attributes
    ----------
    reason : str
        A sentence for the caller, with what to try next.
    ray_y : ndarray, optional
        𝒜*(y) ⪰ 0 and ⟨b, y⟩ < 0: no X is feasible.
    ray_X : Primal, optional
        X ⪰ 0, 𝒜(X) = 0 and ⟨C, X⟩ > 0: no y is feasible.
    """

    reason: str
    ray_y: Array | None = None
    ray_X: Primal | None = None


Run: TypeAlias = Generator[Iterate, None, Stop]
