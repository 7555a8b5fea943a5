!> Every routine of `use pysvd`: its shapes, options, precisions and failures.
program modern_interface
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_positive_inf, ieee_is_nan
    use pysvd
    implicit none
    integer, parameter :: wp = kind(1d0)

    call check_shape(7, 4)
    call check_shape(4, 7)
    call check_shape(60, 60)
    call check_truncated(7, 12)
    call check_truncated(400, 300)
    call check_bidiagonal()
    call check_other_precisions()
    call check_failures()
    call check_refinement()
    print *, "passed"

contains

    subroutine expect(condition, what)
        logical, intent(in) :: condition
        character(*), intent(in) :: what

        if (.not. condition) error stop what
    end subroutine expect

    !> The values of a symmetric Pascal matrix come in reciprocal pairs.
    subroutine check_refinement()
        real(wp) :: a(20, 20), u(20, 20), vt(20, 20), s(20), again(20), errors(20)
        real :: single(10), single_errors(10)
        integer :: i, j, info

        a = 1
        do j = 2, 20
            do i = 2, 20
                a(i, j) = a(i - 1, j) + a(i, j - 1)
            end do
        end do
        call svd(a, s, u, vt, refine=.true.)
        call expect(all(abs(s*s(20:1:-1) - 1) < 1d-15), "refined values")
        call expect(factors(cmplx(a/s(1), kind=wp), cmplx(u, kind=wp), s/s(1), cmplx(vt, kind=wp)), "refined vectors")
        call singular_values_with_bounds(a, again, errors, info)
        call expect(info == svd_success .and. all(again == s .and. errors < 1d-13*s .and. errors > 0), "bounds")
        call singular_values_with_bounds(cmplx(a(:10, :10), kind=kind(single)), single, single_errors)
        call expect(all(abs(single*single(10:1:-1) - 1) < 3e-7 .and. single_errors < 1e-7*single), "single bounds")
        call singular_values_with_bounds(a, s, errors(:3), info)
        call expect(info == svd_bad_argument .and. all(ieee_is_nan(errors(:3))), "room for the bounds")
    end subroutine check_refinement

    logical function unitary(q)
        complex(wp), intent(in) :: q(:, :)

        complex(wp) :: gram(size(q, 2), size(q, 2))
        integer :: j

        gram = matmul(conjg(transpose(q)), q)
        do j = 1, size(q, 2)
            gram(j, j) = gram(j, j) - 1
        end do
        unitary = all(abs(gram) < 1d-13)
    end function unitary

    logical function factors(a, u, s, vt)
        complex(wp), intent(in) :: a(:, :), u(:, :), vt(:, :)
        real(wp), intent(in) :: s(:)

        factors = unitary(u) .and. unitary(transpose(vt)) .and. all(s(2:) <= s(:size(s) - 1)) .and. &
                  all(abs(matmul(u(:, :size(s))*spread(s, 1, size(u, 1)), vt(:size(s), :)) - a) < 1d-13*s(1))
    end function factors

    subroutine check_shape(m, n)
        integer, intent(in) :: m, n

        character(*), parameter :: drivers(*) = [character(13) :: "auto", "gesdd", "gesvd", "gesvdq", &
                                                 "gesvj", "gejsv", "kogbetliantz", "triangular_qr"]
        real(wp) :: parts(2, m, n), s(min(m, n)), values(min(m, n))
        complex(wp) :: a(m, n), u(m, m), vt(n, n), spaced(2*m, n)
        integer :: k, i, info

        k = min(m, n)
        call random_number(parts)
        a = cmplx(parts(1, :, :), parts(2, :, :), wp)
        do i = 1, size(drivers)
            call svd(a, s, u, vt, driver=drivers(i), info=info)
            call expect(info == svd_success .and. factors(a, u, s, vt), drivers(i))
        end do
        call svd(a, s, u(:, :k), vt(:k, :))
        call expect(factors(a, u(:, :k), s, vt(:k, :)), "thin factors")
        spaced(::2, :) = a
        call svd(spaced(::2, :), values)
        call expect(all(abs(values - s) < 1d-13*s(1)), "values of a strided section")
        vt = 0
        call svd(a, s, vt=vt)
        call expect(all(abs(norm2(abs(matmul(a, conjg(transpose(vt(:k, :))))), 1) - s) < 1d-13*s(1)), "one side")

        do i = 0, 1
            call jacobi_svd(a, s, u, vt, precondition=i == 1, tol=1d-15, max_sweeps=30)
            call expect(factors(a, u, s, vt), "jacobi_svd")
            call triangular_qr_svd(a, s, u, vt, shift=.true., pivot=i == 1)
            call expect(factors(a, u, s, vt), "triangular_qr_svd")
        end do
        call jacobi_svd(a, s, precondition=.false., max_sweeps=1, info=info)
        call expect(info == svd_no_convergence .and. all(ieee_is_nan(s)), "too few sweeps")
    end subroutine check_shape

    subroutine check_truncated(m, n)
        integer, intent(in) :: m, n

        real(wp), allocatable :: parts(:, :, :), whole(:), s(:), fewer(:)
        complex(wp), allocatable :: a(:, :), u(:, :), vt(:, :)
        real, allocatable :: short(:)
        real(wp) :: error
        integer :: j, info(3)

        allocate (parts(2, m, n), whole(min(m, n)))
        call random_number(parts)
        a = cmplx(parts(1, :, :), parts(2, :, :), wp)*spread([(1d0/j, j=1, n)], 1, m)
        call svd(a, whole)
        call truncated_svd(a, s, u, vt, rank=3, error=error, info=info(1))
        call expect(info(1) == svd_success .and. all([shape(u), shape(vt)] == [m, 3, 3, n]), "truncated shapes")
        call expect(unitary(u) .and. unitary(transpose(vt)) .and. all(abs(s - whole(:3)) < 1d-13*s(1)), "truncated values")
        call expect(all(abs([error, norm2(abs(a - matmul(u*spread(s, 1, m), vt)))] - norm2(whole(4:))) < 1d-13*s(1)), &
                    "truncated error")
        call truncated_svd(a(m:1:-1, :), fewer, vt=vt, rank=3, tol=(s(2) + s(3))/2)
        call expect(size(fewer) == 2 .and. size(vt, 1) == 2, "tol, on a strided section")
        call truncated_svd(a, fewer, max_error=1.001d0*error/norm2(whole))
        call truncated_svd(real(a), s, rtol=1d0)
        call truncated_svd(cmplx(a), short, rtol=real((whole(2) + whole(3))/(2*whole(1))))
        call expect(all([size(fewer), size(s), size(short)] == [3, 0, 2]), "max_error and rtol")
        call truncated_svd(a(:, :0), s, u, vt, rank=2, error=error)
        call expect(all([size(s), shape(u), shape(vt)] == [0, m, 0, 0, 0]) .and. error == 0, "truncating nothing")

        call truncated_svd(a, s, info=info(1))
        call truncated_svd(a, s, rtol=-1d0, info=info(2))
        a(2, 2) = ieee_value(1d0, ieee_positive_inf)
        call truncated_svd(a, s, u, rank=1, error=error, info=info(3))
        call expect(all(info == [svd_bad_argument, svd_bad_argument, svd_not_finite]) .and. ieee_is_nan(error) &
                    .and. .not. (allocated(s) .or. allocated(u)), "failures of truncated_svd")
    end subroutine check_truncated

    subroutine check_bidiagonal()
        character(*), parameter :: methods(*) = [character(14) :: "auto", "qr", "dqds", "divide_conquer", "bisection"]
        complex(wp), parameter :: d(3) = [(1, 2), (3, 0), (0, -1)], e(2) = [(2, 1), (-1, 1)]
        complex(wp) :: b(3, 3), u(3, 3), vt(3, 3)
        real(wp) :: s(3)
        integer :: i

        b = reshape([complex(wp) :: d(1), 0, 0, e(1), d(2), 0, 0, e(2), d(3)], [3, 3])
        do i = 1, size(methods)
            call bidiagonal_svd(d, e, s, u, vt, method=methods(i))
            call expect(factors(b, u, s, vt), methods(i))
        end do
        call bidiagonal_svd(d, e, s, u, vt, lower=.true.)
        call expect(factors(transpose(b), u, s, vt), "lower bidiagonal")
    end subroutine check_bidiagonal

    subroutine check_other_precisions()
        real, parameter :: a(2, 2) = reshape([3, 4, 0, 5], [2, 2])
        real :: s(2), t(2)
        real(wp) :: long_s(2)

        call svd(a, s)
        call svd(cmplx(0, a), t)
        call svd(real(a, wp), long_s)
        call expect(all(abs([s, t, real(long_s)]**2 - [45, 5, 45, 5, 45, 5]) < 1e-4), "precisions")
    end subroutine check_other_precisions

    subroutine check_failures()
        real(wp) :: a(3, 2), s(2), u(3, 3), vt(2, 2)
        integer :: info(8)

        a = 1
        call svd(a, s(:1), info=info(1))
        call svd(a, s, u(:, :1), info=info(2))
        call svd(a, s, vt=u, info=info(3))
        call svd(a, s, driver="fastest", info=info(4))
        call jacobi_svd(a, s, tol=-1d0, info=info(5))
        call jacobi_svd(a, s, max_sweeps=-1, info=info(6))
        call bidiagonal_svd(a(1, :), a(2, :), s, info=info(7))
        call bidiagonal_svd(a(1, :), a(2, :1), s, method="gesvd", info=info(8))
        call expect(all(info == svd_bad_argument), "bad arguments")

        call svd(a(:, :0), s(:0), u, info=info(1))
        call bidiagonal_svd(a(:0, 1), a(:0, 2), s(:0), info=info(2))
        call expect(all(info(:2) == svd_success) .and. unitary(cmplx(u, kind=wp)), "empty matrices")

        a(2, 2) = ieee_value(1d0, ieee_positive_inf)
        call svd(a, s, u, vt, info=info(1))
        call expect(info(1) == svd_not_finite .and. all(ieee_is_nan([s, u, vt])), "an infinite entry")
    end subroutine check_failures

end program modern_interface
