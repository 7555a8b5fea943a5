!> Every routine, called from several threads at once, agrees with LAPACK's DGESVD beside it.
program parallel_calls
    implicit none
    integer, parameter :: m = 130, n = 100, matrices = 24, lwork = 6*m*m
    double precision, save :: a(m, n, matrices)  ! The stack of Windows has no room for it.
    double precision :: expected(n, matrices), copy(m, n), work(10*m), unused(1)
    integer :: k, i, info

    call random_number(a)
    do k = 1, matrices
        if (mod(k, 6) == 5) then
            do i = 1, n
                a(:i - 2, i, k) = 0
                a(i + 1:, i, k) = 0
            end do
        end if
        copy = a(:, :, k)
        call dgesvd("N", "N", m, n, copy, m, expected(:, k), unused, 1, unused, 1, work, size(work), info)
    end do
    !$omp parallel do num_threads(4) schedule(dynamic)
    do k = 1, matrices
        call check(mod(k, 6), a(:, :, k), expected(:, k))
    end do
    print *, "passed"

contains

    subroutine check(routine, a, expected)
        integer, intent(in) :: routine
        double precision, intent(in) :: a(m, n), expected(n)

        double precision, allocatable :: b(:, :), u(:, :), vt(:, :), work(:)
        double precision :: s(n), e(n), rwork(m)
        integer :: iwork(8*m), info, rank, i

        allocate (b, source=a)
        allocate (u(m, n), vt(n, n), work(lwork), source=0d0)
        select case (routine)
        case (0)
            call pysvd_dgesvd("S", "S", m, n, b, m, s, u, m, vt, n, work, lwork, info)
        case (1)
            call pysvd_dgesdd("S", m, n, b, m, s, u, m, vt, n, work, lwork, iwork, info)
        case (2)
            call pysvd_dgesvdq("H", "P", "N", "S", "V", m, n, b, m, s, u, m, vt, n, rank, iwork, 8*m, &
                               work, lwork, rwork, m, info)
        case (3)
            call pysvd_dgesvj("G", "U", "V", m, n, b, m, s, 0, vt, n, work, lwork, info)
            u = b
            vt = transpose(vt)
        case (4)
            call pysvd_dgejsv("F", "U", "V", "N", "N", "N", m, n, b, m, s, u, m, vt, n, work, lwork, iwork, info)
            vt = transpose(vt)
        case default
            do i = 1, n
                s(i) = a(i, i)
                e(i) = a(i, min(i + 1, n))
                u(i, i) = 1
                vt(i, i) = 1
            end do
            call pysvd_dbdsqr("U", n, n, m, 0, s, e, vt, n, u, m, b, 1, work, info)
        end select
        if (info /= 0) error stop "INFO is not zero"
        if (.not. all(abs(s - expected) < 1d-13*s(1))) error stop "wrong values"
        if (.not. all(abs(matmul(u*spread(s, 1, m), vt) - a) < 1d-13*s(1))) error stop "wrong vectors"
    end subroutine check

end program parallel_calls
