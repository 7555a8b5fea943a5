!> Prints the best time of a least squares routine, on the problem that the input describes.
!> relink.py builds it with and without the drop-in.
program fit
    use, intrinsic :: iso_fortran_env, only: int64, sp => real32, dp => real64
    implicit none

    integer, parameter :: turns = 4
    character(6) :: routine
    real(dp), allocatable :: given(:, :), sides(:, :), a(:, :), b(:, :), s(:), work(:)
    real(sp), allocatable :: single_a(:, :), single_b(:, :), single_s(:), single_work(:)
    integer, allocatable :: iwork(:)
    real(dp) :: rcond, best
    integer(int64) :: start, finish, rate
    integer :: m, n, rank, nrhs, ldb, lwork, calls, found, info, turn, i
    external :: dgelsd, dgelss, sgelsd

    read (*, *) routine, m, n, rank, nrhs, rcond
    ldb = max(m, n)
    lwork = min(m, n)*(min(m, n) + nrhs + 500) + 64*(ldb + nrhs) + 1000
    allocate (given(m, n), sides(ldb, nrhs), s(n), single_s(n), work(lwork), single_work(lwork), iwork(100*n))
    call random_number(given)
    call random_number(sides)
    given = given - 0.5_dp
    if (rank < min(m, n)) given(:, rank + 1:) = given(:, :n - rank)

    calls = max(1, 100000/(m*n))
    best = huge(best)
    do turn = 1, turns
        call copy_the_problem()
        call system_clock(start, rate)
        do i = 1, calls
            if (i > 1) call copy_the_problem()
            call solve()
        end do
        call system_clock(finish)
        best = min(best, real(finish - start, dp)/rate/calls)
    end do
    print *, best

contains

    subroutine copy_the_problem()
        if (routine == "SGELSD") then
            single_a = real(given, sp)
            single_b = real(sides, sp)
        else
            a = given
            b = sides
        end if
    end subroutine copy_the_problem

    subroutine solve()
        select case (routine)
        case ("DGELSD")
            call dgelsd(m, n, nrhs, a, m, b, ldb, s, rcond, found, work, lwork, iwork, info)
        case ("DGELSS")
            call dgelss(m, n, nrhs, a, m, b, ldb, s, rcond, found, work, lwork, info)
        case default
            call sgelsd(m, n, nrhs, single_a, m, single_b, ldb, single_s, real(rcond, sp), found, single_work, &
                        lwork, iwork, info)
        end select
        if (info /= 0 .or. found < rank) error stop "a call failed"
    end subroutine solve

end program fit
