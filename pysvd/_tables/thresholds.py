"""The limits by which routes are chosen and results accepted, and other shared constants."""

from typing import NamedTuple

INSTRUCTION_SETS = ("baseline", "x86-64-v3", "x86-64-v4")

# The most that a matrix may have to be factored across the vector lanes: columns, and entries with
# its right vectors.
LANE_COLUMNS = 32
LANE_ENTRIES = 4096

# Scales within this factor of one another are even.
EVEN_WITHIN = 32

# For the sign rule, entries of a vector within a fraction of the largest are tied. These are the
# least and the greatest fraction, as powers of two. Between them it follows the vector's error.
SIGN_TIES = {"f": (-16, -8), "d": (-26, -26)}


class Limits(NamedTuple):
    """The limits that bear on accuracy, with their values in double precision."""

    doubt_from: float = 2048  # The condition number from which the small values are examined.
    sure_within: float = 256  # Values within this factor of the scale of their errors are kept.
    scaled_from: float = 1024  # The spread of the scales from which pivoted QR may be chosen.
    mended_share: float = 1 / 8  # With fewer light rows and columns, mending costs less than that.
    mended_spread: float = 2.0**40  # The most at which it also gets the small entries of vectors.
    protected_from: float = 16  # How much less than its error the entries must move a value.
    # These are in units of eps times the largest value.
    noise_up_to: float = 1024  # More than rounding errors make of a zero.
    zeros_up_to: float = 2.5  # A zero may come out so large. NumPy's pinv cuts at 4.5.
    fits_mend_from: float = 2.0**36  # Least squares, always in double, mends these for its rank.
    # A reduction may drop a remainder that is, entry for entry, so many eps times the matrix.
    least_remainder: float = 1  # At rank 0 ...
    most_remainder: float = 2  # ... and at high ranks.
    # The least eigenvalue of a Gram matrix with a unit diagonal, for Cholesky QR.
    one_pass_from: float = 1 / 4
    two_passes_from: float = 256 * 2.0**-52
    grading_error: float = 1024  # The eps that a reduction may lose of a small row or column.
    lane_spread: float = 1024  # Scaling of both sides that Jacobi bears without pivoted QR.
    most_examined: int = 8  # Values under the noise that are checked against their vectors.


LIMITS = {
    "d": Limits(),
    "s": Limits(
        doubt_from=512,
        sure_within=64,
        scaled_from=256,
        mended_spread=2.0**14,
        two_passes_from=256 * 2.0**-23,
        grading_error=256,
    ),
}


class Tuning(NamedTuple):
    """The limits that change only the speed. Tests lower them, to reach every path cheaply."""

    isa: int = 0  # The instruction set of the kernels.
    parallel_from: int = 50_000  # Multiply-adds from which it pays to hold the BLAS's threads.
    work_per_thread: int = 20_000  # Multiply-adds that a thread must get in a parallel region.
    longest_product: int = 2_000_000_000  # Real multiply-adds in a BLAS call, which Ctrl-C awaits.
    panel_width: int = 16  # Columns in a panel of the bidiagonalisation.
    blocked_from: int = 12_000  # Entries of the remaining matrix from which reductions use panels.
    reflector_block: int = 64  # Reflectors that are applied as one block.
    block_reflectors_from: int = 16  # Number of reflectors from which they are applied in blocks.
    tall_percent: int = 160  # Rows per 100 columns from which a matrix is reduced by QR first.
    chunk_entries: int = 100_000  # In a chunk of rows that tall QR factors in one core's cache.
    cholesky_from: int = 16  # Rows per column from which `auto` tries QR by Cholesky's method.
    noise_from: int = 24  # Columns from which a reduction may stop at the noise.
    low_rank_from: int = 24  # Columns from which a sample is tested for low rank.
    pivot_block: int = 24  # Steps of pivoted QR in a block.
    lanczos_percent: int = 100  # Of the full reduction's predicted work, what Lanczos may spend.
    lanczos_trial: int = 14  # Percent of that work which may be lost before a hand-over ...
    subset_trial: int = 9  # ... and the same for a subset of `svd`.
    spare_blocks: int = 14  # Blocks in a Lanczos basis, beyond twice the triplets that are wanted.
    hermitian_from: int = 48  # The order from which a Hermitian matrix is made tridiagonal.
    recorded_sweeps: int = 96  # Full-length sweeps that are recorded before vectors are updated.
    jacobi_block: int = 32  # Columns in a block of Jacobi. Two blocks should fit a core's cache.
    fast_start_from: int = 16  # Columns from which Jacobi starts from the vectors of a fast SVD.
    leaf_order: int = 14  # The largest block that divide and conquer leaves to QR iteration.
    multisection_from: int = 20  # The order from which values alone are found across the lanes.
    secular_steps: int = 200  # For a root of the secular equation. Then QR iteration takes over.
    two_stages_from: int = 1500  # Columns from which values alone are found through a band.
    band_width: int = 32
    few_triplets: int = 8  # QR iteration stops early for a subset of at most one value in so many.
    corner_percent: int = 10  # Of n**2, the greatest k(n - k) at which refinement is by rotations.
    digit_tile: int = 128  # Columns in a tile of a product in extra precision.
    refinement_rounds: int = 100  # Each gains about 50 bits, and numbers span 2100.
    in_place_from: int = 2**21  # Entries from which `auto` looks whether it may overwrite.
    lanes_up_to: int = 16  # The most columns of matrices that are factored across the lanes.
