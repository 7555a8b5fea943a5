!> Every threshold that changes speed but not meaning. Tests lower them, so that small matrices
!> take the blocked and threaded paths.
module pysvd_tuning
    implicit none (type, external)
    private
    public :: tuning, vector_bytes, strip_vectors, wave_sweeps, sturm_lanes, batch_lanes
    public :: longest_sum, shortest_vectorised

    !> By instruction set (baseline, x86-64-v3, x86-64-v4): the width of a vector register.
    integer, parameter :: vector_bytes(0:2) = [16, 32, 64]
    !> The register window of the rotation kernel is this many vectors high ...
    integer, parameter :: strip_vectors = 3
    !> ... and this many sweeps deep.
    integer, parameter :: wave_sweeps(0:2) = [3, 3, 4]
    !> Sturm counts that run side by side, enough to hide the latency of a division.
    integer, parameter :: sturm_lanes = 32
    !> Small matrices of a batch that are factored side by side.
    integer, parameter :: batch_lanes = 16
    !> Terms that are added up in working precision. Longer sums are made of such runs.
    integer, parameter :: longest_sum = 4096
    !> A shorter sum is done before its vector lanes could be added together.
    integer, parameter :: shortest_vectorised = 16

    type :: tuning
        !> Instruction set of the kernels, an index into the tables above.
        integer :: isa = 0
        !> Multiply-adds that one thread must get for a parallel region to pay.
        integer :: work_per_thread = 20000
        !> Real multiply-adds in one call of the BLAS, which cannot be interrupted.
        integer :: longest_product = 2000000000
        !> Columns in a panel of the bidiagonalisation.
        integer :: panel_width = 16
        !> Entries of the remaining matrix from which reductions work in panels.
        integer :: blocked_from = 6400
        !> Reflectors that are applied as one block.
        integer :: reflector_block = 64
        !> Number of reflectors from which they are applied in blocks.
        integer :: block_reflectors_from = 16
        !> A matrix is tall, and reduced by QR first, from this many rows per 100 columns.
        integer :: tall_percent = 160
        !> Entries in a chunk of rows that tall QR factors within one core's cache.
        integer :: chunk_entries = 100000
        !> Full-length sweeps that are recorded before the vectors are updated.
        integer :: recorded_sweeps = 96
        !> Columns in a block of one-sided Jacobi. Two blocks should fit a core's cache.
        integer :: jacobi_block = 32
        !> Columns from which Jacobi is started from the vectors of a fast SVD.
        integer :: fast_start_from = 24
        !> The largest block that divide and conquer leaves to QR iteration.
        integer :: leaf_order = 14
        !> Steps allowed for a root of the secular equation, after which QR iteration takes over.
        integer :: secular_steps = 200
        !> Columns from which values alone are found in two stages, through a band of this width.
        integer :: two_stages_from = 900, band_width = 32
        !> The most columns of matrices that are factored across the vector lanes.
        integer :: lanes_up_to = 16
    end type tuning

end module pysvd_tuning
