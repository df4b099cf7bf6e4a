"""`python -m reducta` runs the command."""

import sys

from _reducta import native

if __name__ == "__main__":
    sys.argv[0] = "reducta"
    sys.exit(native.main())
