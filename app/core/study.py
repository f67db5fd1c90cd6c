"""What a study is: its parameters, its result, and the work that leads from one to the other."""

import inspect
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from importlib import import_module
from typing import TYPE_CHECKING, Annotated, Any, Generic, Protocol, TypeVar, cast

from annotated_types import Ge, Le
from pydantic import Field

from gridward.app.core.options.base import Flag, Options, Otherwise
from gridward.engine import limits
from gridward.engine.errors import InputError
from gridward.schema.results.base import Result

if TYPE_CHECKING:
    from gridward.app.core.folder import Folder
    from gridward.app.core.results import Inputs
    from gridward.engine.grid.solving import Watcher
    from gridward.engine.workers import Cluster, Progress

Threads = Annotated[
    int | None,
    "The answer is the same for any.",
    Otherwise("all cores"),
    Ge(1),
    Le(limits.MOST_THREADS),
]
HOOKS = ("progress", "watcher")
"""Keywords that only Python can give."""


class StudyParams(Options):
    """A study's subject and options. Its docstring is the help of the command and the method."""

    progress: Callable[[float], None] | None = Field(default=None, exclude=True)

    @classmethod
    def title(cls) -> None:
        return None


class OnThreads(StudyParams):
    threads: Threads = Field(default=None, exclude=True)


class OnCluster(StudyParams):
    scheduler: Annotated[
        str | None, "Spread the run over this Dask scheduler's workers.", Flag(metavar="ADDRESS")
    ] = Field(default=None, exclude=True)


class LongSolve(StudyParams):
    """Of a study that can be stopped, and then gives its best answer so far."""

    watcher: Callable[[Any], bool | None] | None = Field(default=None, exclude=True)


@dataclass(kw_only=True)
class Run:
    """What a computation may use beside its data, and what it tells the runner."""

    workspace: "Folder"
    """For data that are too large to read at once."""
    progress: "Progress | None" = None
    threads: int | None = None
    cluster: "Cluster | None" = None
    watcher: "Watcher | None" = None
    seed: int | None = None
    """A study that drew samples sets this."""
    cancelled_after_seconds: float | None = None
    """A solve that its watcher stopped sets this."""


P = TypeVar("P", bound=StudyParams)
R = TypeVar("R", bound=Result, covariant=True)


class Work(Protocol[R]):
    """The module `work` in a study's folder. It is apart, so that help needs no engine."""

    def read(self, inputs: "Inputs", params: Any) -> Any:
        """Under the store's lock. Whatever it reads is fingerprinted."""

    def compute(self, data: Any, params: Any, run: Run) -> R:
        """Outside the lock, from what `read` gave."""


@dataclass(frozen=True)
class Study(Generic[P, R]):
    params: type[P]
    result: type[R]
    variants: Mapping[str, type[P]] = field(default_factory=dict)
    """Where `method` decides which other parameters there are."""

    @property
    def name(self) -> str:
        """Of its method, its views and its jobs."""
        return self.result.study

    @property
    def help(self) -> str:
        return inspect.cleandoc(self.params.__doc__ or "")

    @property
    def summary(self) -> str:
        return " ".join(self.help.partition("\n\n")[0].split())

    @property
    def is_long_solve(self) -> bool:
        return issubclass(self.params, LongSolve)

    @property
    def work(self) -> Work[R]:
        return cast(Work[R], import_module(f"{self.params.__module__}.work"))

    def params_for(self, given: Mapping[str, Any]) -> type[P]:
        if not self.variants or (method := given.get("method")) is None:
            return self.params
        if method not in self.variants:
            choices = ", ".join(self.variants)
            raise InputError(f'"{method}" is not a {self.name} method. Choose from {choices}.')
        return self.variants[method]
