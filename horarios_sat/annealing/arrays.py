"""Arrays of records, which are all the data that the kernel has."""

from typing import Any

import numpy as np

# An array, and one of its records. Their fields are listed where the array is made.
Records = Any
Record = Any


def records(count: int, /, **fields: str) -> Records:
    return np.zeros(count, np.dtype(list(fields.items()), align=True))
