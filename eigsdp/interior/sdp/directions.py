"""Three ways to make the linearization of XS = μI symmetric, each for one stack of blocks.

All three come to

    ΔX + H(ΔS) = μS⁻¹ − X − second_order(δX, δS),

where H is a linear map, and the last term is Mehrotra's estimate of the neglected product ΔXΔS from a
predictor step δX, δS. Below, sym(M) = (M + M*) / 2.
"""

import numpy as np

from eigsdp.interior.sdp.blocks import Pattern
from eigsdp.interior.sdp.dense import eigenpairs, hermitian_part, inverse, product, singular_triples, star
from eigsdp.linalg.types import Array


class XS:
    """H(D) = sym(XDS⁻¹): solve ΔX S + X ΔS = μI − XS, and keep the Hermitian part of ΔX.

    This is the direction of Helmberg, Rendl, Vanderbei and Wolkowicz, of Kojima, Shindoh and Hara, and of
    Monteiro. The arguments are X, S, their Cholesky factors, and the sparsity pattern of S.
    """

    def __init__(self, X: Array, S: Array, LX: Array, LS: Array, pattern: Pattern) -> None:
        self.pattern, self.S_inverse = pattern, inverse(LS)
        #: H(D) = sym(UDV).
        self.U, self.V = self.S_inverse, X

    def H(self, D: Array) -> Array:
        return hermitian_part(product(self.U, self.pattern.times(D, self.V)))

    def second_order(self, dX: Array, dS: Array) -> Array:
        return hermitian_part(product(self.S_inverse, self.pattern.times(dS, dX)))


class NT(XS):
    """H(D) = WDW, where WSW = X: the direction of Nesterov and Todd.

    With W = GG*, the scaled matrices G⁻¹XG⁻* and G*SG are one and the same diagonal matrix.
    """

    def __init__(self, X: Array, S: Array, LX: Array, LS: Array, pattern: Pattern) -> None:
        super().__init__(X, S, LX, LS, pattern)
        left, d, right = singular_triples(product(star(LS), LX))
        self.G = product(LX, star(right)) / np.sqrt(d)[:, None, :]
        self.G_inverse = star(product(LS, left)) / np.sqrt(d)[:, :, None]
        self.means = (d[:, :, None] + d[:, None, :]) / 2
        self.U = self.V = hermitian_part(product(self.G, star(self.G)))

    def second_order(self, dX: Array, dS: Array) -> Array:
        scaled = hermitian_part(product(product(self.G_inverse, dX), self.pattern.times(dS, self.G)))
        return hermitian_part(product(product(self.G, scaled / self.means), star(self.G)))


class AHO:
    """sym(S H(D)) = sym(XD): linearize XS + SX = 2μI, after Alizadeh, Haeberly and Overton.

    That is a Lyapunov equation for H(D), and a division entry by entry in the eigenvectors Q of S.
    """

    def __init__(self, X: Array, S: Array, LX: Array, LS: Array, pattern: Pattern) -> None:
        values, self.Q = eigenpairs(S)
        values = np.maximum(values, np.finfo(float).eps * values[:, -1:])
        self.X, self.means = X, (values[:, :, None] + values[:, None, :]) / 2
        self.S_inverse = hermitian_part(product(self.Q / values[:, None, :], star(self.Q)))

    def H(self, D: Array) -> Array:
        return self.second_order(self.X, D)

    def second_order(self, dX: Array, dS: Array) -> Array:
        rotated = hermitian_part(product(product(star(self.Q), dX), product(dS, self.Q)))
        return hermitian_part(product(product(self.Q, rotated / self.means), star(self.Q)))


Direction = XS | AHO
DIRECTIONS: dict[str, type[Direction]] = {"XS": XS, "HKM": XS, "AHO": AHO, "NT": NT}
