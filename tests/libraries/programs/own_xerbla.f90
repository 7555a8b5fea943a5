!> An illegal argument reaches the program's own XERBLA, and NaN does not.
module complaints
    implicit none
    character(16) :: last_routine = ""
    integer :: last_position = 0
end module complaints

subroutine xerbla(routine, position)
    use complaints
    implicit none
    character(*), intent(in) :: routine
    integer, intent(in) :: position

    last_routine = routine
    last_position = position
end subroutine xerbla

program own_xerbla
    use, intrinsic :: ieee_arithmetic, only: ieee_value, ieee_quiet_nan
    use complaints
    implicit none
    double precision :: a(2, 2), s(2), u(2, 2), v(2, 2), work(100)
    integer :: info

    a = 1
    call dgesvd("All", "All", 2, 2, a, 2, s, u, 2, v, 2, work, 9, info)
    call expect("DGESVD", 13, -13)
    call dgesvj("General", "U", "V", 2, 2, a, 2, s, 0, v, 1, work, 100, info)
    call expect("DGESVJ", 11, -11)
    call dbdsqr("Sideways", 2, 0, 0, 0, s, a, v, 1, u, 1, u, 1, work, info)
    call expect("DBDSQR", 1, -1)
    a(2, 1) = ieee_value(1.0d0, ieee_quiet_nan)
    call dgesvd("All", "All", 2, 2, a, 2, s, u, 2, v, 2, work, 100, info)
    call expect("", 0, -5)
    print *, "passed"

contains

    subroutine expect(routine, position, code)
        character(*), intent(in) :: routine
        integer, intent(in) :: position, code

        if (last_routine /= routine .or. last_position /= position .or. info /= code) error stop routine
        last_routine = ""
        last_position = 0
    end subroutine expect

end program own_xerbla
