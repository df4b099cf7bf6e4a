"""Fast lattice reduction whose answers are proved.

There is a function for each job of the `reducta` command. Its keywords are the command's flags, and the attributes
of its result are the command's JSON keys. Rows are vectors.

>>> lll([[201, 37], [1648, 297]]).basis
[[1, 32], [40, 1]]

Each takes `time_limit` in seconds and `threads`, lets other threads run, and stops at Ctrl-C.
"""

from _reducta.native import VERSION as _VERSION
from reducta import curve, zeta
from reducta._diophantine import (
    Approximation,
    MinimalPolynomial,
    Relation,
    SmallRoots,
    approximate,
    minpoly,
    relation,
    small_roots,
)
from reducta._errors import (
    InputError,
    InputTypeError,
    InternalError,
    LimitError,
    ReadError,
    ReductaError,
    ReductaWarning,
    TimeLimitError,
    UnfinishedWarning,
)
from reducta._factor import Factor, Factorization, factor
from reducta._generate import GeneratedLattice, GeneratedPolynomial, gen
from reducta._inspect import Inspection, inspect
from reducta._many import lll_many
from reducta._matrices import format_matrix, read_matrix
from reducta._polylattice import FormReduction, PolyReduction, form_reduce, poly_reduce
from reducta._reduce import BkzReduction, Reduction, Verdict, bkz, check, lll
from reducta._result import Plot
from reducta._search import ClosestVector, CloseVectors, ShortestVector, ShortVectors, cvp, svp
from reducta._textbook import Bezout, GaussReduction, GramSchmidt, euclid, gauss, gso

__version__: str = _VERSION

__all__ = [
    "Approximation",
    "Bezout",
    "BkzReduction",
    "CloseVectors",
    "ClosestVector",
    "Factor",
    "Factorization",
    "FormReduction",
    "GaussReduction",
    "GeneratedLattice",
    "GeneratedPolynomial",
    "GramSchmidt",
    "InputError",
    "InputTypeError",
    "Inspection",
    "InternalError",
    "LimitError",
    "MinimalPolynomial",
    "Plot",
    "PolyReduction",
    "ReadError",
    "ReductaError",
    "ReductaWarning",
    "Reduction",
    "Relation",
    "ShortVectors",
    "ShortestVector",
    "SmallRoots",
    "TimeLimitError",
    "UnfinishedWarning",
    "Verdict",
    "approximate",
    "bkz",
    "check",
    "curve",
    "cvp",
    "euclid",
    "factor",
    "form_reduce",
    "format_matrix",
    "gauss",
    "gen",
    "gso",
    "inspect",
    "lll",
    "lll_many",
    "minpoly",
    "poly_reduce",
    "read_matrix",
    "relation",
    "small_roots",
    "svp",
    "zeta",
]
