"""The weights of Grassmann codes, with their evidence."""

from polargrass._weights.argument import (
    Argument,
    Distance,
    Weighed,
    distance_from_document,
    word_record,
)
from polargrass._weights.bounds import distance_bounds, searched_word
from polargrass._weights.distance import (
    Journey,
    minimum_distance,
    store_argument,
    stored_argument,
    stored_distance,
)
from polargrass._weights.distribution import (
    by_formula,
    compute,
    discard_unfinished,
    follow,
    needs_formula,
    store_result,
    stored_result,
    weight_distribution,
)
from polargrass._weights.identities import Check, dual_count
from polargrass._weights.line_classes import LineClass
from polargrass._weights.line_formula import (
    MAX_SYMBOLIC_N,
    has_line_formula,
    line_seconds,
    line_weights,
    line_witness,
    symbolic_line_weights,
)
from polargrass._weights.line_polynomials import Polynomial
from polargrass._weights.options import checked_options
from polargrass._weights.planning import check_time, choose, estimated_seconds, plans
from polargrass._weights.result import Method, Weights, code_record, from_document, header
from polargrass._weights.routes import Route, cheapest_route, distance_seconds, route_by
from polargrass._weights.third_point import has_third_point
from polargrass._weights.words import Known, Word, residue_of
