#! Included where it is called in an inner loop, since gfortran inlines only within a module.
    !> The rotation that takes (f, g) to (r, 0). Its entries and r are accurate to a few units in
    !> their last places unless they underflow, c >= 0, and r overflows only if it must.
    pure subroutine annihilate(f, g, turn, r)
        real(wp), value, intent(in) :: f, g
        type(rotation), intent(out) :: turn
        real(wp), intent(out) :: r

        real(wp) :: squares

        squares = f*f + g*g
        if (squares >= least_square .and. squares <= greatest_square) then
            r = sign(sqrt(squares), f)
            turn = rotation(c=f/r, s=g/r)
        else
            call annihilate_scaled(f, g, turn, r)
        end if
    end subroutine annihilate
