!> The SVD A = u diag(s) vt, for real and complex matrices in single and double precision.
!>
!>     call svd(a, s [, u, vt, driver, info, refine])
!>     call singular_values_with_bounds(a, s, errors [, info])
!>     call jacobi_svd(a, s [, u, vt, precondition, tol, max_sweeps, info])
!>     call triangular_qr_svd(a, s [, u, vt, shift, pivot, tol, max_sweeps, info])
!>     call bidiagonal_svd(d, e, s [, u, vt, lower, method, tol, max_sweeps, info])
!>
!> For an m by n matrix and k = min(m, n), s has k entries, u is m by k or m by m, and vt is k by n
!> or n by n. The input is not changed. After a failure, `info` names it and the results are NaN.
!>
!>     call truncated_svd(a, s [, u, vt, rank, tol, rtol, max_error, error, info])
!>
!> This allocates s, u and vt for the leading triplets that its rules keep, and none after a failure.
module pysvd
    use pysvd_status, only: svd_success => success, svd_not_finite => not_finite, &
                            svd_no_convergence => no_convergence, svd_out_of_memory => out_of_memory, &
                            svd_bad_argument => bad_argument
    use pysvd_modern_s, only: svd, bidiagonal_svd, jacobi_svd, triangular_qr_svd, singular_values_with_bounds
    use pysvd_modern_d, only: svd, bidiagonal_svd, jacobi_svd, triangular_qr_svd, singular_values_with_bounds
    use pysvd_modern_c, only: svd, bidiagonal_svd, jacobi_svd, triangular_qr_svd, singular_values_with_bounds
    use pysvd_modern_z, only: svd, bidiagonal_svd, jacobi_svd, triangular_qr_svd, singular_values_with_bounds
    use pysvd_modern_truncated_s, only: truncated_svd
    use pysvd_modern_truncated_d, only: truncated_svd
    use pysvd_modern_truncated_c, only: truncated_svd
    use pysvd_modern_truncated_z, only: truncated_svd
    implicit none (type, external)
    private
    public :: svd, bidiagonal_svd, jacobi_svd, triangular_qr_svd, singular_values_with_bounds
    public :: truncated_svd
    public :: svd_success, svd_bad_argument, svd_not_finite, svd_no_convergence, svd_out_of_memory

end module pysvd
