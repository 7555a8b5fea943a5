!> The kinds of number in use.
module pysvd_kinds
    use, intrinsic :: iso_c_binding, only: c_double, c_float, c_int64_t
    implicit none (type, external)
    private
    public :: sp, dp, wide, long

    integer, parameter :: sp = c_float
    integer, parameter :: dp = c_double
    !> Holds the square or the cube of any double without overflow or underflow.
    !> It has 64 bits on x87. Elsewhere it is quadruple precision, in software, so no hot loop uses it.
#ifdef WIDE_IS_QUADRUPLE
    integer, parameter :: wide = selected_real_kind(p=33, r=4000)
#else
    integer, parameter :: wide = selected_real_kind(p=18, r=4000)
#endif
    !> For counts of entries, operations and rotations, which pass 2**31.
    integer, parameter :: long = c_int64_t

end module pysvd_kinds
