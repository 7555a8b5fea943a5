"""Choosing among the arrays, datasets or sheets of one file."""

from collections.abc import Mapping

from .options import BadFile, ReadOptions, listed, quoted

Shape = tuple[int, ...]


def is_matrix(shape: Shape | None) -> bool:
    return shape is not None and len(shape) == 2 and min(shape) > 1


def choose(shapes: Mapping[str, Shape | None], options: ReadOptions, noun: str = "array") -> str:
    """The variable that was asked for, or else the only matrix. Only numbers have a shape."""
    names, asked = listed(shapes), options.variable
    if asked is not None and asked in shapes:
        return asked
    if asked is not None:  # It may be a structure or a group.
        shapes = {k: v for k, v in shapes.items() if k.startswith((asked + ".", asked + "/"))}
        if not shapes:
            raise BadFile(f"there is no variable {quoted(asked)}, only {names}")
    if len(shapes) == 1:
        return next(iter(shapes))
    numeric = [name for name, shape in shapes.items() if shape is not None]
    candidates = [name for name in numeric if is_matrix(shapes[name])] or numeric
    if "Problem.A" in numeric:  # As in the SuiteSparse collection.
        candidates = ["Problem.A"]
    if not candidates:
        raise BadFile(f"there is no numeric {noun}, only {names}")
    if len(candidates) > 1:
        raise BadFile(
            f"there are several {noun}s ({listed(candidates)}): choose one with --variable"
        )
    options.note(f"read {quoted(candidates[0])} of {names}; --variable chooses another")
    return candidates[0]


def choose_numbers(shapes: Mapping[str, Shape | None], options: ReadOptions) -> str:
    """As `choose`, but the variable must hold numbers, and not too many."""
    name = choose(shapes, options)
    if (shape := shapes[name]) is None:
        raise BadFile(f"the variable {quoted(name)} holds no numbers")
    options.check_size(shape)
    return name
