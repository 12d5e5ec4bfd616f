"""`python -m bnp`, the same as the `bnp` command."""

import sys

from bnp.cli import main

if __name__ == "__main__":
    sys.exit(main())
