"""The `progress` argument: a bar, or a callable that receives the fraction done."""

import contextlib
import math
from collections.abc import Callable, Iterator

Progress = bool | Callable[[float], object] | None


class Fraction:
    """Turns work done over work expected into a fraction that only rises, and stays below 1.

    The work of an iteration is not known in advance, so the last tenth stretches as need be.
    """

    def __init__(self, receive: Callable[[float], object]) -> None:
        self.receive, self.done = receive, 0.0

    def __call__(self, ratio: float) -> None:
        stretched = ratio if ratio <= 0.9 else 0.999 - 0.099 * math.exp(0.9 - ratio)
        self.done = max(self.done, stretched)
        self.receive(self.done)


@contextlib.contextmanager
def watching(progress: Progress) -> Iterator[int]:
    """Yield the address of a callable for the core, or 0. It is valid within the block."""
    if not progress:
        yield 0
        return
    with contextlib.ExitStack() as stack:
        fraction = Fraction(progress if callable(progress) else _new_bar(progress, stack))
        yield id(fraction)
        fraction.receive(1.0)


def _new_bar(progress: object, stack: contextlib.ExitStack) -> Callable[[float], object]:
    if progress != True:  # noqa: E712, for NumPy's True.
        raise TypeError(f"progress must be a bool or a callable, not {type(progress).__name__}")
    from tqdm.auto import tqdm

    layout = "{l_bar}{bar}| {elapsed}<{remaining}"
    bar = stack.enter_context(tqdm(desc="SVD", total=1000, bar_format=layout))
    return lambda done: bar.update(round(1000 * done) - bar.n)
