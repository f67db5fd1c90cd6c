"""Child processes that start at once, with Gridward imported and no threads of the parent's."""

import multiprocessing
import os
from contextlib import contextmanager

import pytest

needs_fork = pytest.mark.skipif(os.name == "nt", reason="needs fork and POSIX signals")

_PRELOADED = [
    "pytest",
    "gridward.app.workspace",
    "gridward.etl.refresh.loading",
    "gridward.etl.refresh.checks",
]


@contextmanager
def child(function, *arguments):
    """Runs `function(pipe, *arguments)`. Yields the process and the pipe's other end."""
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(_PRELOADED)
    ours, theirs = context.Pipe()
    process = context.Process(target=function, args=(theirs, *arguments))
    process.start()
    theirs.close()
    try:
        yield process, ours
    finally:
        process.kill()
        process.join()
        ours.close()


def received(pipe):
    assert pipe.poll(300), "the child does not answer"
    return pipe.recv()
