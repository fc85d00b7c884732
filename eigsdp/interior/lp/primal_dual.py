"""The primal-dual methods for linear programs: a fixed reduction of μ, and Mehrotra's predictor-corrector."""

from functools import partial
from typing import Any

from eigsdp.core import inputs
from eigsdp.core.linear import linear_data
from eigsdp.core.method import Run, Settings
from eigsdp.core.problem import SDP
from eigsdp.interior.lp.rays import with_rays
from eigsdp.interior.lp.start import start
from eigsdp.interior.lp.steps import Rule, centring, follow, predictor_corrector, reduction
from eigsdp.interior.lp_systems import newton_system


def primal_dual(
    problem: SDP,
    settings: Settings,
    *,
    sigma: float = 0.1,
    equal_steps: bool = False,
    x0: Any = None,
    s0: Any = None,
    system: str = "auto",
) -> Run:
    """Take one damped Newton step towards the central point for σμ, where μ = ⟨x, s⟩ / n, and repeat.

    The details of a step are ``mu``, ``s``, the step sizes ``alpha`` and ``beta``, ``sigma``, and those of
    the linear algebra.

    Parameters
    ----------
    sigma : float
        The factor by which each step aims to reduce μ.
    equal_steps : bool
        Give x and (y, s) the smaller of their two step sizes.
    x0, s0 : vector, optional
        A positive start, which need not be feasible. Pass ``scale=False`` to keep its units if the data are
        very large or small. Without `s0`, a strictly feasible ``y0`` starts with its own slack.
    system : str
        How to solve for a step: a name that `lp_systems.newton_system` takes.
    """
    return _run(problem, settings, partial(centring, sigma=reduction(sigma)), equal_steps, x0, s0, system)


def mehrotra(
    problem: SDP,
    settings: Settings,
    *,
    correctors: int = 1,
    equal_steps: bool = False,
    x0: Any = None,
    s0: Any = None,
    system: str = "auto",
) -> Run:
    """Let a step towards μ = 0 choose σ, and correct for the second-order term that it reveals.

    Parameters
    ----------
    correctors : int
        How often the second-order term is estimated, each time from the latest direction. With 0 the
        predictor only chooses σ. Repetition ends early at a direction that allows a shorter step.
    equal_steps, x0, s0, system
        As for `primal-dual`, which also lists the details of a step.
    """
    rule = partial(predictor_corrector, correctors=inputs.count(correctors, "correctors"))
    return _run(problem, settings, rule, equal_steps, x0, s0, system)


def _run(problem: SDP, settings: Settings, rule: Rule, equal_steps: bool, x0: Any, s0: Any, name: str) -> Run:
    equal_steps = inputs.flag(equal_steps, "equal_steps")
    A, b, c = linear_data(problem)
    system = newton_system(A, name)
    first = start(system, b, c, x0, settings.y0, s0)
    return with_rays(problem, follow(system, b, c, first, rule, equal_steps))
