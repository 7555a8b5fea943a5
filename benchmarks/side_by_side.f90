!> Prints how many times as fast each routine of libpysvd is as LAPACK's, on small square matrices.
!> relink.py builds and runs it.
program side_by_side
    use, intrinsic :: iso_fortran_env, only: int64, wp => real64
    implicit none

    character(*), parameter :: names(*) = [character(16) :: "`DGESVD`", "`DGESDD`", "`DGESVDQ`", &
                                           "`DGESVJ`", "`DGEJSV`", "`DBDSQR`, values"]
    integer, parameter :: orders(*) = [3, 10, 32, 100, 300], rounds = 4, turns = 3
    external :: dgesvd, dgesdd, dgesvdq, dgesvj, dgejsv, dbdsqr
    external :: pysvd_dgesvd, pysvd_dgesdd, pysvd_dgesvdq, pysvd_dgesvj, pysvd_dgejsv, pysvd_dbdsqr

    print "(a, *(' n = ', i0, ' |', :))", "| Speed-up |", orders
    print "(a)", "|---|"//repeat("---|", size(orders))
    call compare(1, dgesvd, pysvd_dgesvd)
    call compare(2, dgesdd, pysvd_dgesdd)
    call compare(3, dgesvdq, pysvd_dgesvdq)
    call compare(4, dgesvj, pysvd_dgesvj)
    call compare(5, dgejsv, pysvd_dgejsv)
    call compare(6, dbdsqr, pysvd_dbdsqr)

contains

    subroutine compare(which, theirs, ours)
        integer, intent(in) :: which
        external :: theirs, ours

        real(wp), allocatable :: a(:, :)
        real(wp) :: best(2, size(orders))
        integer :: i, round, turn

        best = huge(best)
        do i = 1, size(orders)
            allocate (a(orders(i), orders(i)))
            call random_number(a)
            do round = 1, rounds
                do turn = 1, turns
                    best(1, i) = min(best(1, i), ticks(which, theirs, a - 0.5_wp))
                end do
                do turn = 1, turns
                    best(2, i) = min(best(2, i), ticks(which, ours, a - 0.5_wp))
                end do
            end do
            deallocate (a)
        end do
        print "(a, *(f5.2, '× |', :))", "| "//trim(names(which))//" |", best(1, :)/best(2, :)
    end subroutine compare

    !> The time of enough calls for the clock to resolve.
    real(wp) function ticks(which, routine, given)
        integer, intent(in) :: which
        external :: routine
        real(wp), intent(in) :: given(:, :)

        real(wp), allocatable :: a(:, :), u(:, :), v(:, :), s(:), work(:), rwork(:)
        integer, allocatable :: iwork(:)
        integer(int64) :: start, finish
        integer :: n, lwork, i, rank, info

        n = size(given, 1)
        lwork = 6*n*n + 200*n
        allocate (a(n, n), u(n, n), v(n, n), s(n), work(lwork), rwork(n), iwork(8*n))
        call system_clock(start)
        do i = 1, max(1, 30000/n**2)
            a = given
            s = given(:, 2)
            select case (which)
            case (1)
                call routine("A", "A", n, n, a, n, s, u, n, v, n, work, lwork, info)
            case (2)
                call routine("A", n, n, a, n, s, u, n, v, n, work, lwork, iwork, info)
            case (3)
                call routine("H", "P", "N", "A", "A", n, n, a, n, s, u, n, v, n, rank, iwork, 8*n, &
                             work, lwork, rwork, n, info)
            case (4)
                call routine("G", "U", "V", n, n, a, n, s, 0, v, n, work, lwork, info)
            case (5)
                call routine("F", "U", "V", "N", "N", "N", n, n, a, n, s, u, n, v, n, work, lwork, iwork, info)
            case default
                call routine("U", n, 0, 0, 0, s, a, v, n, u, n, u, n, work, info)
            end select
            if (info /= 0) error stop "a call failed"
        end do
        call system_clock(finish)
        ticks = real(finish - start, wp)
    end function ticks

end program side_by_side
