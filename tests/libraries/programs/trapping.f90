!> A program that traps floating-point exceptions survives extreme matrices, and still traps after.
program trapping
    use, intrinsic :: ieee_exceptions, only: ieee_get_halting_mode, ieee_overflow
    implicit none
    integer, parameter :: n = 120
    double precision :: a(n, n), s(n), u(n, n), v(n, n), work(10*n)
    integer :: info, j
    logical :: halted, halting

    call ieee_get_halting_mode(ieee_overflow, halted)  ! Most ARM processors cannot trap.
    call random_number(a)
    do j = 1, n
        a(:, j) = scale(a(:, j) + 1, 16*(j - n/2))
    end do
    call dgesvd("A", "A", n, n, a, n, s, u, n, v, n, work, size(work), info)
    if (info /= 0 .or. s(1) < 1d289) error stop "wrong result"
    call ieee_get_halting_mode(ieee_overflow, halting)
    if (halting .neqv. halted) error stop "the traps were left off"
    print *, "passed"
end program trapping
