"""The largest input that is accepted. Within these, no integer in the searches overflows."""

MAX_GRID_STEPS = 10**9
MAX_NUMBER = 10**12
MAX_PRICE = 10**30
MAX_UNITS = 10**9
MAX_ITEM_TYPES = 200_000
MAX_BIN_TYPES = 1_000
MAX_APART_TAGS = 256
