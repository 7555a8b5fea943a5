    !> x^H y, summed in runs so that rounding errors do not grow with the length.
    pure ${T}$ function dot(n, x, y)
        use pysvd_kinds, only: dp, long
        use pysvd_tuning, only: longest_sum, shortest_vectorised
        integer, intent(in) :: n
        ${T}$, intent(in) :: x(n), y(n)

        ${T.replace("wp", "dp")}$ :: total
        real(wp) :: re${", im" if COMPLEX else ""}$
        integer(long) :: done, i

        if (n < shortest_vectorised) then
            dot = dot_product(x, y)
            return
        end if
        total = 0
        do done = 0, n - 1, longest_sum
            re = 0
#:if COMPLEX
            ! The parts are summed apart because complex reductions are not vectorised.
            im = 0
            !$omp simd reduction(+:re, im)
            do i = done + 1, done + min(int(longest_sum, long), n - done)
                re = re + (x(i)%re*y(i)%re + x(i)%im*y(i)%im)
                im = im + (x(i)%re*y(i)%im - x(i)%im*y(i)%re)
            end do
            total = total + cmplx(re, im, dp)
        end do
        dot = cmplx(total, kind=wp)
#:else
            !$omp simd reduction(+:re)
            do i = done + 1, done + min(int(longest_sum, long), n - done)
                re = re + x(i)*y(i)
            end do
            total = total + re
        end do
        dot = real(total, wp)
#:endif
    end function dot
