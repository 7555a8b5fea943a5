!> What the caller asks for. pysvd/_request.py holds the same codes.
module pysvd_options
    use pysvd_kinds, only: dp, long
    implicit none (type, external)
    private
    public :: svd_options, sweep_limit

    integer, parameter, public :: automatic = 0

    ! Methods.
    integer, parameter, public :: by_bidiagonal_qr = 1
    integer, parameter, public :: by_divide_conquer = 2
    integer, parameter, public :: by_bisection = 3
    integer, parameter, public :: by_dqds = 4
    integer, parameter, public :: by_pivoted_bidiagonal_qr = 5
    integer, parameter, public :: by_jacobi = 6
    integer, parameter, public :: by_preconditioned_jacobi = 7
    integer, parameter, public :: by_kogbetliantz = 8
    integer, parameter, public :: by_triangular_qr = 9

    ! Directions of a bulge chase: the step from one index to the next.
    integer, parameter, public :: downward = 1, upward = -1

    ! Subsets of the singular values.
    integer, parameter, public :: all_values = 0, index_range = 1, value_range = 2

    type :: svd_options
        integer :: method = automatic
        real(dp) :: tolerance = 0  !! Zero selects the method's default.
        integer(long) :: max_sweeps = -1  !! Negative selects the method's default.
        logical :: overwrite = .false.  !! The input matrix may serve as workspace.
        integer :: subset = all_values
        integer :: first = 1, last = 0  !! The index range, counted from the largest value.
        real(dp) :: lower = 0, upper = 0  !! The value range: lower < sigma <= upper.
        logical :: absolute = .false.  !! The tolerance is relative to the norm, not to each value.
        logical :: zero_shift = .false.
        integer :: direction = automatic
        logical :: triangular = .true.  !! Kogbetliantz works on a triangular factor.
        logical :: group_clusters = .true.  !! Kogbetliantz keeps the diagonal in order.
        logical :: partial = .false.  !! Kogbetliantz returns what it has when its sweeps run out.
        logical :: pivot = .true.  !! Triangular QR iteration starts from pivoted QR.
    end type svd_options

contains

    !> The caller's limit on sweeps if there is one, and otherwise the method's.
    pure integer(long) function sweep_limit(options, default)
        type(svd_options), intent(in) :: options
        integer(long), intent(in) :: default

        sweep_limit = merge(default, options%max_sweeps, options%max_sweeps < 0)
    end function sweep_limit

end module pysvd_options
