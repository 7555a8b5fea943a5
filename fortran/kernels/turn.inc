    !> y = i x, for complex vectors that are given as n reals.
    pure subroutine turn(n, x, y)
        integer, intent(in) :: n
        real(wp), intent(in) :: x(2, n/2)
        real(wp), intent(out) :: y(2, n/2)

        integer :: i

        do i = 1, n/2
            y(1, i) = -x(2, i)
            y(2, i) = x(1, i)
        end do
    end subroutine turn
