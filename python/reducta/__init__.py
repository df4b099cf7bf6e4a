"""Fast lattice reduction whose answers are proved.

There is a function for each job of the `reducta` command. Its keywords are the command's flags, and the attributes
of its result are the command's JSON keys. Rows are vectors.

>>> lll([[201, 37], [1648, 297]]).basis
[[1, 32], [40, 1]]

Each takes `time_limit` in seconds and `threads`, lets other threads run, and stops at Ctrl-C.
"""

# ruff: noqa: F403
from typing import TYPE_CHECKING as _TYPE_CHECKING

from _reducta.native import VERSION as _VERSION
from reducta import curve as curve
from reducta import zeta as zeta
from reducta._diophantine import *
from reducta._errors import *
from reducta._factor import *
from reducta._generate import *
from reducta._inspect import *
from reducta._invariants import *
from reducta._linear import *
from reducta._many import *
from reducta._matrices import *
from reducta._polylattice import *
from reducta._reduce import *
from reducta._result import *
from reducta._search import *
from reducta._textbook import *

__version__: str = _VERSION

# Each module lists its own exports. Type checkers follow the imports above, but could not follow this.
if not _TYPE_CHECKING:
    __all__ = sorted(name for name in globals() if not name.startswith("_"))
