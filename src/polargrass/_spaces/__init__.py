"""What each family is: its form, counts, isometries, information coordinates and bounds."""

from polargrass._spaces.counts import (
    Kind,
    gaussian_binomial,
    polar_subspaces,
    projective_points,
    singular_subspaces,
)
from polargrass._spaces.families import FAMILIES, PAPER_FAMILIES, has_field, make_space, space_of
from polargrass._spaces.form import Gram
from polargrass._spaces.parameters import Parametrised, parameters_of
from polargrass._spaces.space import Space
from polargrass._spaces.standard_basis import alternating_basis, hermitian_basis, quadratic_basis
