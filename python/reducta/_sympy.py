"""SymPy's expressions as text."""

from __future__ import annotations

import sys
from fractions import Fraction
from typing import Any

from _reducta import native
from reducta._limits import limits

# Python's limit on the digits that it prints can be set as low as 640.
_PRINTABLE_BITS = 2000


def printed(expression: Any) -> str:
    """As `str`, which refuses huge integers and drops the last zeros of floats.

    Each huge integer is replaced by a symbol that has its digits for a name.
    """
    sympy = sys.modules["sympy"]
    rationals = (atom for atom in expression.atoms() if atom.is_Rational)
    huge = [atom for atom in rationals if max(abs(atom.p), atom.q).bit_length() > _PRINTABLE_BITS]
    names = {atom: sympy.Symbol(f"({native.format_number(Fraction(atom.p, atom.q), limits())})") for atom in huge}
    return str(sympy.sstr(expression.xreplace(names), full_prec=True))
