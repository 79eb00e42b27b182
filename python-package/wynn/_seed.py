"""scikit-learn's random_state, as the one number that the core takes."""

import numbers
from typing import Any

import numpy as np

_SEEDS = 2**31 - 1


def core_seed(seed: Any, random_state: Any) -> Any:
    """A generator is advanced by one draw. None leaves it to `seed`."""
    if random_state is None:
        return seed
    if isinstance(random_state, numbers.Integral):
        return int(random_state)
    if isinstance(random_state, np.random.Generator):
        return int(random_state.integers(_SEEDS))
    if isinstance(random_state, np.random.RandomState) or (
            random_state is np.random):
        return int(random_state.randint(_SEEDS))
    raise ValueError(
        f"random_state is {random_state!r}; give an int, a NumPy RandomState "
        "or Generator, or None")
