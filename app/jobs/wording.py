"""A line of news on a long solve."""


def news(stage: str, *, seconds: float, gap: float | None) -> str:
    """
    >>> news("Iteration 2", seconds=83.2, gap=0.01234)
    'Iteration 2, after 83 s. The best schedule so far is within 1.2% of the optimum.'
    >>> news("Waiting for another job to end", seconds=0, gap=None)
    'Waiting for another job to end.'
    """
    line = stage.rstrip(".") + f", after {seconds:,.0f} s" * (seconds >= 1) + "."
    if gap is None:
        return line
    percent = f"{100 * gap:,.0f}" if gap >= 0.1 else f"{round(100 * gap, 4):.2g}"
    return f"{line} The best schedule so far is within {percent}% of the optimum."
