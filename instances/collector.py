"""Python's collector of cycles, which scans many small objects over and over."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collector_paused() -> Iterator[None]:
    """For building long tables and large plans, which have no cycles."""
    # Only the thread that finds it running may stop it, or two could leave it stopped for good.
    was_enabled = gc.isenabled()
    if was_enabled:
        gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()
