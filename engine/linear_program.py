"""A linear or mixed-integer program for HiGHS, put together from arrays of indices."""

from math import inf, prod

import highspy
import numpy as np
from numpy.typing import ArrayLike
from scipy.sparse import coo_array, csc_array

from gridward.engine.arrays import Floats, Ints

Shape = int | tuple[int, ...]
Option = bool | int | float | str


class _Bounded:
    """The rows, or the columns."""

    def __init__(self) -> None:
        self.count = 0
        self._bounds: list[Floats] = [np.empty((0, 2))]

    def add(self, shape: Shape, lower: ArrayLike, upper: ArrayLike) -> Ints:
        shape = (shape,) if isinstance(shape, int) else shape
        bounds = np.empty((*shape, 2))
        bounds[..., 0], bounds[..., 1] = lower, upper
        self._bounds.append(bounds.reshape(-1, 2))
        self.count += prod(shape)
        return np.arange(self.count - prod(shape), self.count).reshape(shape)

    def bounds(self) -> tuple[Floats, Floats]:
        lower, upper = np.concatenate(self._bounds).T.copy()
        return lower, upper


class Program:
    """Minimises. `columns` and `rows` give the indices at which `put` adds coefficients."""

    def __init__(self) -> None:
        self.all_columns, self.all_rows = _Bounded(), _Bounded()
        none = np.empty(0, dtype=np.int64)
        self._entries: list[list[Floats | Ints]] = [[none, none, none]]
        self._costs: list[list[Floats | Ints]] = [[none, none]]
        self._whole: list[int] = []

    def columns(
        self, shape: Shape, lower: ArrayLike = 0.0, upper: ArrayLike = inf, *, whole: bool = False
    ) -> Ints:
        added = self.all_columns.add(shape, lower, upper)
        if whole:
            self.make_whole(added)
        return added

    def make_whole(self, columns: Ints) -> None:
        """Confine these columns to integers."""
        self._whole += columns.ravel().tolist()

    def rows(self, shape: Shape, lower: ArrayLike = -inf, upper: ArrayLike = inf) -> Ints:
        return self.all_rows.add(shape, lower, upper)

    def put(self, rows: ArrayLike, columns: ArrayLike, values: ArrayLike = 1.0) -> None:
        self._entries.append([each.ravel() for each in np.broadcast_arrays(rows, columns, values)])

    def charge(self, columns: ArrayLike, costs: ArrayLike) -> None:
        self._costs.append([each.ravel() for each in np.broadcast_arrays(columns, costs)])

    def costs(self) -> Floats:
        columns, costs = map(np.concatenate, zip(*self._costs, strict=True))
        return np.asarray(np.bincount(columns, costs, self.all_columns.count), dtype=float)

    def matrix(self) -> csc_array:
        rows, columns, values = map(np.concatenate, zip(*self._entries, strict=True))
        shape = (self.all_rows.count, self.all_columns.count)
        matrix = coo_array((values.astype(float), (rows, columns)), shape=shape).tocsc()
        matrix.eliminate_zeros()
        return matrix

    def solver(self, **options: Option) -> highspy.Highs:
        """A silent solver that holds the program, with these of HiGHS's options."""
        model, matrix = highspy.HighsLp(), self.matrix()
        model.num_row_, model.num_col_ = matrix.shape
        model.col_cost_ = self.costs()
        model.col_lower_, model.col_upper_ = self.all_columns.bounds()
        model.row_lower_, model.row_upper_ = self.all_rows.bounds()
        model.a_matrix_.start_, model.a_matrix_.index_ = matrix.indptr, matrix.indices
        model.a_matrix_.value_ = matrix.data
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        set_options(solver, output_flag=False, **options)
        solver.passModel(model)
        if whole := self._whole:
            kinds = np.full(len(whole), int(highspy.HighsVarType.kInteger), dtype=np.uint8)
            solver.changeColsIntegrality(len(whole), np.array(whole, dtype=np.int32), kinds)
        return solver


def set_options(solver: highspy.Highs, /, **options: Option) -> None:
    for name, value in options.items():
        solver.setOptionValue(name, value)


def solution_of(solver: highspy.Highs) -> Floats | None:
    """The best values that a solve has found, if it found any."""
    if solver.getInfo().primal_solution_status != int(highspy.kSolutionStatusFeasible):
        return None
    return np.array(solver.getSolution().col_value)


def bound_of(solver: highspy.Highs) -> float:
    """A mixed-integer solve's lower bound. One that never began has a 0 there, which is none."""
    info = solver.getInfo()
    return info.mip_dual_bound if info.mip_node_count >= 0 else -inf
