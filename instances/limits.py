"""The largest input that is accepted. Within these, no integer in the searches overflows."""

from instances.errors import InputError

MAX_GRID_STEPS = 10**9
MAX_NUMBER = 10**12
MAX_PRICE = 10**30
MAX_UNITS = 10**9
MAX_ITEM_TYPES = 200_000
MAX_BIN_TYPES = 1_000
MAX_APART_TAGS = 256

MAX_FILE_BYTES = 256 * 2**20  # A JSON Lines file may be longer: the limit is on each line.
MAX_WORKBOOK_BYTES = 256 * 2**20  # Unpacked.
MAX_NESTING = 256
MAX_CUT_DEPTH = 100
MAX_ROWS = 2**21
MAX_CELLS = 5 * 10**7

MAX_TYPES = {"items": MAX_ITEM_TYPES, "bins": MAX_BIN_TYPES}


def check_at_most(field: str, count: int, limit: int, what: str) -> None:
    if count > limit:
        raise InputError(f"{field}: {count:,} {what} is past the limit of {limit:,}")


def check_types(field: str, count: int) -> None:
    """`field` is "items" or "bins". The count may have stopped once it was past the limit."""
    if count > MAX_TYPES[field]:
        what = f"the number of {field.removesuffix('s')} types"
        raise InputError(f"{field}: {what} is past the limit of {MAX_TYPES[field]:,}")
