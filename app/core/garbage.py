"""Python's collector of garbage, as the program's own processes want it."""

import atexit
import gc

_OBJECTS_PER_COLLECTION = 50_000


def collect_seldom() -> None:
    gc.set_threshold(_OBJECTS_PER_COLLECTION)  # importing and compiling make many that last
    atexit.register(gc.freeze)  # collecting the libraries' objects would add a third of a second
