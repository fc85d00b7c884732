"""The methods by name, with their defaults. A method's module is imported when it is first used."""

import inspect
from collections.abc import Callable
from dataclasses import dataclass
from importlib import import_module

from eigsdp.core.method import Run


@dataclass(frozen=True)
class Method:
    """Where a method lives, and its default limits.

    If it `descends`, its last iterate is always its best. If it is `threaded`, all its heavy work goes
    through SciPy's BLAS, and gains from that library's threads.
    """

    path: str
    tol: float
    max_iter: int
    descends: bool = False
    threaded: bool = False

    def load(self) -> Callable[..., Run]:
        """Return the method's generator function."""
        module, function = self.path.rsplit(".", 1)
        return getattr(import_module(f"eigsdp.{module}"), function)

    def options(self) -> list[str]:
        """Return the names of the method's own options."""
        parameters = inspect.signature(self.load()).parameters.values()
        return [parameter.name for parameter in parameters if parameter.kind is parameter.KEYWORD_ONLY]


METHODS = {
    "primal-dual": Method("interior.lp.primal_dual.primal_dual", 1e-8, 300),
    "mehrotra": Method("interior.lp.primal_dual.mehrotra", 1e-8, 200),
    "primal": Method("interior.lp.barrier.primal", 1e-7, 500),
    "dual": Method("interior.lp.barrier.dual", 1e-7, 500),
    "interior-point": Method("interior.sdp.method.interior_point", 1e-7, 150, threaded=True),
    "newton-simple": Method("spectral.newton.newton_simple", 1e-6, 200, descends=True),
    "newton": Method("spectral.newton.newton", 1e-6, 300, descends=True),
    "subspace": Method("spectral.subspace.subspace", 1e-4, 500, descends=True),
    "bundle": Method("spectral.bundle.bundle", 1e-5, 2000, descends=True),
    "overton": Method("spectral.overton.method.overton", 1e-8, 300, descends=True),
    "second-order": Method("spectral.second_order.second_order", 1e-8, 200, descends=True),
    "low-rank": Method("spectral.low_rank.method.low_rank", 1e-5, 300),
}
