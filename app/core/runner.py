"""Running any study: resolve its parameters, read, compute, and store the result."""

from collections.abc import Mapping
from typing import Any, cast

from gridward.app.core.cluster import connected
from gridward.app.core.folder import Folder
from gridward.app.core.requests import Request
from gridward.app.core.results import LEGACY, reading_inputs, store_result
from gridward.app.core.study import R, Run, Study


def run_study(workspace: Folder, study: Study[Any, R], given: Mapping[str, Any]) -> R:
    request = Request.of(study, given, workspace._basis())
    params, how = request.params, vars(request.params)
    if not hasattr(study.work, "compute"):
        return cast(R, _legacy(workspace, request))
    with connected(workspace, how.get("scheduler")) as cluster:
        run = Run(
            workspace=workspace,
            progress=params.progress,
            threads=how.get("threads"),
            cluster=cluster,
            watcher=how.get("watcher"),
        )
        work = study.work
        with reading_inputs(workspace) as inputs:
            data = work.read(inputs, params)
        result = work.compute(data, params, run)
    return store_result(result, request, inputs, run)


def _legacy(workspace: Folder, request: Request) -> Any:
    """TRANSITIONAL. To be deleted."""
    import inspect

    function = vars(request.study.work)[request.study.name]
    own = inspect.signature(function).parameters
    values = vars(request.params)
    keywords = {name: values[name] for name in own if name in values}
    if request.study.variants:
        keywords = request.parameters
    token = LEGACY.set(state := cast(Any, {"params": request.params}))
    try:
        result = function(workspace, **keywords)
    finally:
        LEGACY.reset(token)
    return store_result(result, request, state["inputs"], state["run"])
