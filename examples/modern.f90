!> The SVD through `use pysvd`, of a matrix whose columns differ in scale by 40 decades.
!>
!>     gfortran modern.f90 $(pkg-config --cflags --libs pysvd)
program modern
    use, intrinsic :: iso_fortran_env, only: wp => real64
    use pysvd, only: svd, bidiagonal_svd, svd_success
    implicit none (type, external)

    real(wp) :: a(3, 3), s(3), u(3, 3), vt(3, 3)
    integer :: info

    ! The determinant is 4e-60, and so is the product of the singular values.
    a(:, 1) = [2, 1, 1]*1.0e-40_wp
    a(:, 2) = [1, 2, 1]*1.0e-20_wp
    a(:, 3) = [1, 1, 2]

    call svd(a, s, u, vt, info=info)
    if (info /= svd_success) error stop "the SVD failed"
    print "(a, 3es22.14)", "values     ", s
    print "(a, es22.14)", "product    ", product(s)
    print "(a, es22.1)", "residual   ", maxval(abs(a - matmul(u*spread(s, 1, 3), vt)))

    call bidiagonal_svd([1.0_wp, 1.0e-20_wp, 1.0_wp], [1.0_wp, 1.0_wp], s)
    print "(a, 3es22.14)", "bidiagonal ", s
end program modern
