"""A proximal Newton method for φ, with one model for every multiplicity. It is not in the thesis.

The top k eigenvalues, a few more than can matter, stay inside a small λmax. The others enter through their
curvature, weighted by the last multiplier W. The step d minimizes

    a λmax(Λ − P*𝒜*(d)P) + ⟨b, d⟩ + a⟨d, H_W d⟩ + (u/2)‖d‖²,

which is the bundle method's subproblem in the metric 2aH_W + uI. Its multiplier is the next W.

The history's details are ``phi`` and ``lambda_max``; and for the step that led there, the weight ``u``, the
number k of ``columns``, the eigenvalues ``weights`` of W and its ``rank``, the ``distance`` moved, the
``predicted`` and the actual ``decrease``, the number of ``trials`` (each costs an eigendecomposition), and
whether the step was ``corrected``.
"""

from dataclasses import dataclass, replace

import numpy as np

from eigsdp.core import inputs
from eigsdp.core.check import Check
from eigsdp.core.method import Run, Settings, Stop
from eigsdp.core.primal import Factored
from eigsdp.core.problem import SDP
from eigsdp.linalg.hermitian import svec
from eigsdp.linalg.types import Array
from eigsdp.spectral.derivatives import BlockModel, gram
from eigsdp.spectral.minorant import Minorant, Proposal
from eigsdp.spectral.objective import Spectrum, fixed_trace, report, require_dense_memory, starting_point
from eigsdp.spectral.recovery import LARGEST_ORDER, factor, recover

#: A step is accepted if it delivers this part of the predicted decrease, and lowers u if it delivers GOOD.
ACCEPTED, GOOD = 0.05, 0.5
#: An eigenvalue of W counts towards its rank if it is above this part of the largest.
HEAVY = 1e-4
#: The run ends after this many failed weights in one iteration, or this many steps that gain only noise.
ATTEMPTS, IDLE = 30, 8


def second_order(problem: SDP, settings: Settings, *, spare: int = 6, curvature: bool = True) -> Run:
    """Minimize φ by proximal Newton steps on a block of top eigenvalues.

    Parameters
    ----------
    spare : int
        The block holds this many eigenvalues more than the rank of the last multiplier, and at most 48.
    curvature : bool
        False leaves the curvature term out of the model, to show what it is worth.
    """
    a = fixed_trace(problem, "second-order")
    spare = inputs.count(spare, "spare", 1)
    if not isinstance(curvature, bool | np.bool_):
        raise TypeError(f"curvature must be True or False, not {curvature!r}")
    require_dense_memory(problem, "second-order")
    return _run(problem, settings, a, spare, bool(curvature))


@dataclass(frozen=True)
class Model:
    """The model of φ(y + d) − φ(y): a minorant on the block, and the Hessian 2aH_W of the rest."""

    spectrum: Spectrum
    block: BlockModel
    minorant: Minorant
    hessian: Array
    a: float

    @classmethod
    def of(cls, problem: SDP, spectrum: Spectrum, a: float, k: int, V: Array) -> "Model":
        """Build the model on k eigenvectors, with the weights of the last X = VV*."""
        P, block = spectrum.vectors[:, :k], BlockModel.of(problem, spectrum, k)
        R = P.conj().T @ V  # W = RR*, in the new basis
        R = R / max(np.linalg.norm(R), 1e-100)
        H_W = gram(block.E @ R / np.sqrt(block.gaps)[:, None])
        minorant = Minorant.of(problem, a, P, np.diag(spectrum.gaps[:k]))
        return cls(spectrum, block, minorant, 2 * a * H_W, a)

    def step(self, u: float, accuracy: float) -> Proposal:
        """Minimize the model plus (u/2)‖d‖²."""
        return self.minorant.step(self.hessian + u * np.eye(len(self.hessian)), accuracy)

    def __call__(self, d: Array) -> float:
        """Return the change in φ that the model predicts."""
        return float(self.minorant(d) + d @ self.hessian @ d / 2)

    def bent(self, d: Array) -> "Model":
        """Return the model with E(d)*Γ⁻¹E(d) added to Λ. Its step is the second-order correction of d."""
        E = np.tensordot(d, self.block.E, 1)
        rise = svec(E.conj().T @ (E / self.block.gaps[:, None]))
        return replace(self, minorant=replace(self.minorant, c=self.minorant.c + self.a * rise))

    def primal(self, d: Array, W: Array) -> Array:
        """Return a factor of X = aPWP*, with P turned as the step d turns it."""
        turn = -np.tensordot(d, self.block.E, 1) / self.block.gaps[:, None]
        P = self.spectrum.vectors @ np.vstack([np.eye(len(W)), turn])
        V = factor(P, W, cutoff=1e-14)
        return np.sqrt(self.a) * V / np.linalg.norm(V)


@dataclass(frozen=True)
class Trial:
    """A proposal, the spectrum at the point that it leads to, and the decrease of φ."""

    proposal: Proposal
    spectrum: Spectrum
    decrease: float
    corrected: bool = False

    @classmethod
    def of(cls, problem: SDP, model: Model, proposal: Proposal) -> "Trial":
        """Evaluate φ after the step."""
        there = Spectrum.at(problem, model.spectrum.y + proposal.d)
        return cls(proposal, there, model.a * (model.spectrum.top - there.top) - problem.b @ proposal.d)


def _search(
    problem: SDP, model: Model, u: float, accuracy: float, noise: float
) -> tuple[Trial | None, float, float, int]:
    """Raise u until a step is accepted. Return it with u, the predicted decrease and the count of trials."""
    trials = 0
    for _ in range(ATTEMPTS):
        proposal = model.step(u, accuracy)
        predicted = -model(proposal.d)
        if predicted >= -noise:  # otherwise u is too small for the subproblem to be solved accurately
            trial, trials = Trial.of(problem, model, proposal), trials + 1
            if trial.decrease < GOOD * predicted - noise and model.hessian.any():
                second = Trial.of(problem, model, model.bent(proposal.d).step(u, accuracy))
                trial = replace(second, corrected=True) if second.decrease > trial.decrease else trial
                trials += 1
            if trial.decrease >= ACCEPTED * predicted - noise:
                return trial, u, predicted, trials
        u *= 5
    return None, u, 0.0, trials


def _run(problem: SDP, settings: Settings, a: float, spare: int, curvature: bool) -> Run:
    b, check, norm_C = problem.b, Check(problem), float(abs(problem.C).sum(axis=1).max())
    here = Spectrum.at(problem, starting_point(problem, settings))
    rank = min(_ties(here), LARGEST_ORDER)
    V = np.sqrt(max(a, 0) / rank) * here.vectors[:, :rank]
    yield report(problem, here.y, here.top, Factored(V), phi=a * here.top + float(b @ here.y))
    if a <= 0:
        return Stop("The constraints force X = 0; try method='interior-point'.")

    # With the first weight, a slope of the size of b promises about the range of ⟨C, X⟩.
    predicted = scale = a * max(norm_C, here.spread) or a
    u, distance, idle = float(b @ b) / predicted, 0.0, 0
    while True:
        noise = 4e-15 * (a * (abs(here.values).max() + (norm_C or 1.0)) + float(abs(b) @ abs(here.y)))
        k = min(max(rank, _ties(here)) + spare, problem.n, LARGEST_ORDER)
        model = Model.of(problem, here, a, k, V if curvature else 0 * V)
        u = max(u, 1e-13 * np.trace(model.hessian))  # keeps the metric definite in spite of rounding
        # An error ε in the subproblem is one of √ε in the step, which must not spoil the rate.
        accuracy = scale * float(np.clip((predicted / scale) ** 4, 1e-22, 1e-10))
        trial, u, predicted, trials = _search(problem, model, u, accuracy, noise)
        if trial is None:
            return Stop("No step lowers the bound; try method='interior-point'.")

        here, d, W = trial.spectrum, trial.proposal.d, trial.proposal.V
        phi, weights = a * here.top + float(b @ here.y), np.linalg.eigvalsh(W)[::-1]
        V, rank = model.primal(d, W), int(np.sum(weights > HEAVY * weights[0]))
        previous, distance = distance, float(np.linalg.norm(d))
        step = {"phi": phi, "u": u, "columns": k, "weights": weights, "rank": rank, "distance": distance}
        step |= {"predicted": predicted, "decrease": trial.decrease}
        step |= {"trials": trials, "corrected": trial.corrected}
        iterate = report(problem, here.y, here.top, Factored(V), **step)
        settled = predicted <= max(settings.tol * (settings.floor + abs(phi)), 10 * noise)
        if settled and (error := check.estimate(iterate.X, iterate.y, 0).error) > settings.tol:
            X = recover(problem, here, a, k)  # φ is good enough, and only its proof lags
            iterate = replace(iterate, X=X) if check.estimate(X, iterate.y, 0).error < error else iterate
        yield iterate

        if phi < -1.001 * a * norm_C - 1e6 * noise:  # below ⟨C, X⟩ for every X ⪰ 0 of trace a
            assert problem.z is not None
            ray = here.y + (here.top + norm_C) * problem.z
            return Stop("The bound fell below the value of every X with the fixed trace.", ray)
        idle += trial.decrease <= 10 * noise
        if settled and _ties(here) > LARGEST_ORDER:
            return Stop(f"The multiplicity is above {LARGEST_ORDER}; try method='interior-point'.")
        if idle == IDLE:
            return Stop("The steps gain nothing above rounding error; try method='interior-point'.")
        if trial.decrease >= GOOD * predicted - noise:
            # Quadratic convergence needs a u of the order of the error, so of the last step squared.
            u *= float(np.clip((distance / previous) ** 2, 1e-4, 0.1)) if previous else 0.1


def _ties(spectrum: Spectrum) -> int:
    """Count the eigenvalues too near the top for their gaps to be divided by."""
    return spectrum.multiplicity(1e-6 * spectrum.spread)
