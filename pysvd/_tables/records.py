"""The records that cross f2py. Each becomes a Fortran type with the same fields and defaults.

On the way a record is an array of doubles, which only rendered code and these classes index.
"""

from enum import IntEnum
from typing import Annotated, NamedTuple

Long = Annotated[int, "long"]  # 64 bits in Fortran, of which 53 cross.


class Status(IntEnum):
    """How a call ended. `use pysvd` publishes these numbers."""

    BAD_ARGUMENT = -1
    SUCCESS = 0
    NOT_FINITE = 1
    NO_CONVERGENCE = 2
    OUT_OF_MEMORY = 3


class Subset(IntEnum):
    ALL_VALUES = 0
    INDEX_RANGE = 1
    VALUE_RANGE = 2


class Direction(IntEnum):
    """Of a bulge chase: the step from one index to the next."""

    UPWARD = -1
    EITHER_WAY = 0
    DOWNWARD = 1


class Request(NamedTuple):
    """The options, which Fortran knows as `svd_options`."""

    method: int = 0
    tolerance: float = 0.0  # Zero selects the method's default.
    max_sweeps: Long = -1  # Negative selects the method's default.
    overwrite: bool = False  # The input matrix may serve as workspace.
    subset: int = Subset.ALL_VALUES
    first: int = 1  # The index range, counted from 1 at the largest value.
    last: int = 0
    lower: float = 0.0  # The value range: lower < sigma <= upper.
    upper: float = 0.0
    absolute: bool = False  # The tolerance is relative to the norm, not to each value.
    zero_shift: bool = False
    direction: int = Direction.EITHER_WAY
    triangular: bool = True  # Kogbetliantz works on a triangular factor.
    group_clusters: bool = True  # Kogbetliantz keeps the diagonal in order.
    largest_first: bool = False  # Kogbetliantz takes the largest entry, and not the next in turn.
    threshold: float = 0.0  # Kogbetliantz passes over entries below this times the typical one.
    partial: bool = False  # Kogbetliantz returns what it has when its sweeps run out.
    pivot: bool = True  # Triangular QR iteration starts each block from a rank-revealing QR.
    hermitian: bool = False  # The caller expects a Hermitian matrix.
    lapack_signs: bool = False  # Otherwise the largest entry of each vector is positive.
    refine: bool = False  # Every value is wanted to its last digits.
    trace: bool = False  # Read as the call begins, like the next.
    callback: Long = 0  # The address of the callable that follows progress.


class Report(NamedTuple):
    """The outcome, which is the public part of Fortran's `control_record`."""

    status: int = Status.SUCCESS  # Once it is not success, routines return without results.
    methods: int = 0  # Bit k is set if the method of code k ran.
    found: int = 0  # Singular values returned.
    sweeps: Long = 0
    rotations: Long = 0
    remaining: float = 0.0  # On no convergence, the method's measure of what was left.
    culprit: int = 1  # The matrix of a batch that failed, counted from 1.
    traced: int = 0  # Sweeps in the history.
    computed: int = 2**31 - 1  # Any values after so many only stand for the size of the noise.
    route: Long = 0  # The codes of the steps, each once and in order, from the lowest bits up.
    route_continued: Long = 0


class Sweep(NamedTuple):
    """One entry of the history. Each method fills in the fields that it has."""

    method: int = 0
    first: int = 0  # The rows of the block, counted from 0.
    last: int = 0
    direction: int = Direction.EITHER_WAY
    shift: float = 0.0
    trailing: float = 0.0
    off_norm: float = 0.0
    error_bound: float = 0.0
    rotations: int = 0
    largest_cosine: float = 0.0
    largest_correction: float = 0.0  # The most that a rotation added to a column, beside its norm.
    r11_order: int = 0
    least_of_r11: float = 0.0
    r12_norm: float = 0.0
    r22_norm: float = 0.0
    handed_to: int = 0  # If not zero, the method that finished the block.


class RankState(NamedTuple):
    """How a numerical rank is chosen, and afterwards what was found."""

    rank: int = 0
    fixed: bool = False  # Otherwise the tolerance decides.
    tolerance: float = 0.0
    relative: float = 0.0  # The tolerance is raised to this times the 2-norm.
    lanczos: bool = True  # Otherwise estimates come from the power method.
    forget: float = 1.0  # The weight of the old rows, when one is appended.
    rounding: float = 0.0  # An outcome: eps times the Frobenius norm.


class Enclosure(NamedTuple):
    """How far a ULV decomposition of rank k, with a given backward error, is from the SVD."""

    backward_error: float = 0.0
    sin_left: float = 0.0
    sin_right: float = 0.0
