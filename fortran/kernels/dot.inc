    !> x^H y. The parts are summed apart because complex reductions are not vectorised.
    pure ${T}$ function dot(n, x, y)
        integer, intent(in) :: n
        ${T}$, intent(in) :: x(n), y(n)

        real(wp) :: re${", im" if COMPLEX else ""}$
        integer :: i

        re = 0
#:if COMPLEX
        im = 0
        !$omp simd reduction(+:re, im)
        do i = 1, n
            re = re + (x(i)%re*y(i)%re + x(i)%im*y(i)%im)
            im = im + (x(i)%re*y(i)%im - x(i)%im*y(i)%re)
        end do
        dot = cmplx(re, im, wp)
#:else
        !$omp simd reduction(+:re)
        do i = 1, n
            re = re + x(i)*y(i)
        end do
        dot = re
#:endif
    end function dot
