"""What is said of a long solve: its news, and how it ended."""

ENDINGS = {
    "solved": "Solved",
    "time-limit": "Stopped at the time limit",
    "cancelled": "Cancelled",
    "stalled": "Stopped by rounding errors",
}


def news(stage: str, *, seconds: float, gap: float | None) -> str:
    """
    >>> news("Iteration 2", seconds=83.2, gap=0.01234)
    'Iteration 2, after 83 s. A better schedule could save at most 1.2%.'
    >>> news("Waiting for another job to end", seconds=0, gap=None)
    'Waiting for another job to end.'
    """
    line = stage.rstrip(".") + f", after {seconds:,.0f} s" * (seconds >= 1) + "."
    if gap is None:
        return line
    percent = f"{100 * gap:,.0f}" if gap >= 0.1 else f"{round(100 * gap, 4):.2g}"
    return f"{line} A better schedule could save at most {percent}%."
