"""The makers as Hypothesis strategies."""

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st

from tests.reference.makers import random_boxes, random_instance

# Draws that Hypothesis steers can shrink, but in a short run they are much alike.
_RANDOMS = st.randoms(use_true_random=True) | st.randoms()


def seeded(examples):
    """Settings for a test that draws the same cases on every run and never reads the clock."""
    return settings(
        max_examples=examples,
        derandomize=True,
        database=None,
        deadline=None,
        suppress_health_check=list(HealthCheck),
    )


def boxes(dimensions=3, **options):
    return _RANDOMS.map(lambda rng: random_boxes(rng, dimensions, **options))


def instances(**options):
    return _RANDOMS.map(lambda rng: random_instance(rng, **options))
