"""The shear-buckling capacity of a thinned plate (Kim et al. 2024, Eqs. 6 to 15)."""

import math

import numpy as np

from xlram.analyses.corrosion.spec import Outputs, Plates
from xlram.frozen import frozen
from xlram.study.columns import Floats

SHEAR_SHARE, TRANSITION_SLOPE = Outputs.shear_share.default, Outputs.slope.default
STOCKY, SLENDER = Outputs.stocky.default, Outputs.slender.default  # where yield and transition end


@frozen
class Plate:
    """Lengths in mm, stresses in MPa."""

    thickness: float
    depth: float
    strength: float
    modulus: float
    poisson: float
    coefficient: float

    @property
    def class_limit(self) -> float:
        """63 ε, with ε = sqrt(275 / p) (Eq. 13)."""
        return float(Outputs.class_ratio.default) * math.sqrt(
            Outputs.reference_mpa.default / self.strength
        )

    def after(self, loss: Floats) -> Plates:
        """Capacity in N = q_cr d t, for each loss in mm below the thickness (Eqs. 8 to 12).

        q_e = k π² E / (12 (1 - ν²) (d/t)²) and λ = sqrt(0.6 p / q_e). q_cr is 0.6 p up to λ = 0.8,
        then falls on a line to q_e at 1.25. The first loss is 0, the plate as built.
        """
        thickness = self.thickness - loss
        ratio, shear_yield = self.depth / thickness, SHEAR_SHARE * self.strength
        elastic = (
            self.coefficient * math.pi**2 * self.modulus / (12 * (1 - self.poisson**2) * ratio**2)
        )
        slenderness = np.sqrt(shear_yield / elastic)
        transition = shear_yield * (1 - TRANSITION_SLOPE * np.maximum(slenderness - STOCKY, 0))
        critical = np.where(slenderness < SLENDER, transition, elastic)
        capacity = critical * self.depth * thickness
        return Plates(
            loss=loss,
            thickness=thickness,
            ratio=ratio,
            elastic=elastic,
            slenderness=slenderness,
            critical=critical,
            capacity=capacity,
            share=capacity / capacity[0],
            plate_class=np.where(ratio <= self.class_limit, 1, 2),
        )

    def at_share(self, share: float) -> tuple[float, float, float]:
        """Where `share` of the capacity is left: q_cr / (0.6 p λ), then λ, then the loss.

        Thickness goes as 1/λ, so capacity goes as the first of these, which is 1/λ, 1.64/λ - 0.8
        and 1/λ³ in the three ranges. Each has an inverse.
        """
        new = self.after(np.zeros(1))
        start = new.slenderness[0]
        relative = share * new.critical[0] / (SHEAR_SHARE * self.strength * start)
        if relative >= 1 / STOCKY:
            slenderness = 1 / relative
        elif relative > SLENDER**-3:
            slenderness = (1 + TRANSITION_SLOPE * STOCKY) / (relative + TRANSITION_SLOPE)
        else:
            slenderness = relative ** (-1 / 3)
        return relative, slenderness, self.thickness * (1 - start / slenderness)
