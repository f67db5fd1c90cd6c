"""Linear constraints on a day, which can join a model between its solves."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import highspy
import numpy as np
from scipy.sparse import csr_array, vstack

from gridward.engine.arrays import Bools, Floats, Ints


@dataclass(frozen=True, kw_only=True, eq=False)
class Rows:
    """`lower <= matrix @ decisions <= upper`, over one scenario's decisions, step after step."""

    matrix: csr_array
    lower: Floats
    upper: Floats
    first_step: Ints
    """The earliest step that each row touches."""

    def __len__(self) -> int:
        return len(self.lower)

    @classmethod
    def at_steps(cls, steps: Ints, values: Floats, bounds: Floats, *, step_count: int) -> Self:
        """Rows that each touch one step. `bounds` holds the lower ones, then the upper."""
        row, column = np.nonzero(values)
        width = values.shape[1]
        entries = values[row, column], (row, steps[row] * width + column)
        matrix = csr_array(entries, shape=(len(steps), step_count * width))
        return cls(matrix=matrix, lower=bounds[0], upper=bounds[1], first_step=steps)

    @classmethod
    def joined(cls, parts: Sequence[Self]) -> Self:
        return cls(
            matrix=csr_array(vstack([part.matrix for part in parts])),
            lower=np.concatenate([part.lower for part in parts]),
            upper=np.concatenate([part.upper for part in parts]),
            first_step=np.concatenate([part.first_step for part in parts]),
        )

    def where(self, chosen: Bools) -> Self:
        return type(self)(
            matrix=self.matrix[np.flatnonzero(chosen)],
            lower=self.lower[chosen],
            upper=self.upper[chosen],
            first_step=self.first_step[chosen],
        )

    def add_to(self, model: highspy.Highs, places: Ints | None = None) -> None:
        """`places` are the model's columns for the scenario's decisions, if they differ."""
        matrix = self.matrix
        columns = matrix.indices if places is None else places.ravel()[matrix.indices]
        starts, columns = matrix.indptr[:-1].astype(np.int32), columns.astype(np.int32)
        model.addRows(len(self), self.lower, self.upper, matrix.nnz, starts, columns, matrix.data)
