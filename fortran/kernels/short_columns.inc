#! A reflector on columns so short that the end of a vectorised loop would take longer than the loop.
#:def short_columns(measuring)
#:set factors = ["v", "turned"][:parts]
#:set change = lambda k, at: f"(weights({k})%re*v({at}) + weights({k})%im*turned({at}))" if COMPLEX else f"weights({k})*v({at})"
    !> a = (I - tau v v^H) a${", and the sums of squares below the first row" if measuring else ""}$, for m >= 8 reals.
    !>
    !> They are taken in whole windows. The first overlaps the second, and `own` marks its own part.
    pure subroutine reflect_in_windows(m, n, ${", ".join(factors)}$, tau, a, lda${", squares" if measuring else ""}$)
        integer, intent(in) :: m, n, lda
        real(wp), intent(in) :: ${", ".join(x + "(m)" for x in factors)}$
        ${T}$, intent(in) :: tau
        real(wp), intent(inout) :: a(parts*int(lda, long), *)
#:if measuring
        real(wp), intent(out) :: squares(n)
#:endif

        integer, parameter :: window = 8
        real(wp), parameter :: masks(2*window) = [spread(1.0_wp, 1, window), spread(0.0_wp, 1, window)]
        real(wp) :: own(window), sums(window, parts, 4), head(window, 4)
        ${T}$ :: weights(4)
        integer :: second, i, j, lane

        second = mod(m - 1, window) + 2
        own = masks(window + 2 - second:2*window + 1 - second)
#:for count in (4, 1)
#:set ks = range(1, count + 1)
        do j = ${"0, n - 4, 4" if count == 4 else "j, n - 1"}$
            !$omp simd
            do lane = 1, window
#:for k in ks
                head(lane, ${k}$) = a(lane, j + ${k}$)
#:for part, x in enumerate(factors, 1)
                sums(lane, ${part}$, ${k}$) = (own(lane)*${x}$(lane))*head(lane, ${k}$)
#:endfor
#:endfor
            end do
            do i = second - 1, m - 1, window
                !$omp simd
                do lane = 1, window
#:for k in ks
#:for part, x in enumerate(factors, 1)
                    sums(lane, ${part}$, ${k}$) = sums(lane, ${part}$, ${k}$) + ${x}$(i + lane)*a(i + lane, j + ${k}$)
#:endfor
#:endfor
                end do
            end do
#:for k in ks
            weights(${k}$) = tau*${f"cmplx(total(sums(:, 1, {k})), total(sums(:, 2, {k})), wp)" if COMPLEX else f"total(sums(:, 1, {k}))"}$
#:endfor
            !$omp simd
            do lane = 1, window
#:for k in ks
                head(lane, ${k}$) = head(lane, ${k}$) - ${change(k, "lane")}$
#:if measuring
                sums(lane, 1, ${k}$) = (own(lane)*(1 - masks(window - parts + lane))*head(lane, ${k}$))**2
#:endif
#:endfor
            end do
            do i = second - 1, m - 1, window
                !$omp simd
                do lane = 1, window
#:for k in ks
                    a(i + lane, j + ${k}$) = a(i + lane, j + ${k}$) - ${change(k, "i + lane")}$
#:if measuring
                    sums(lane, 1, ${k}$) = sums(lane, 1, ${k}$) + a(i + lane, j + ${k}$)**2
#:endif
#:endfor
                end do
            end do
#:for k in ks
            a(:window, j + ${k}$) = head(:, ${k}$)
#:if measuring
            squares(j + ${k}$) = total(sums(:, 1, ${k}$))
#:endif
#:endfor
        end do
#:endfor
    end subroutine reflect_in_windows

    pure real(wp) function total(x)
        real(wp), intent(in) :: x(8)

        real(wp) :: half(4)

        half = x(:4) + x(5:)
        total = (half(1) + half(3)) + (half(2) + half(4))
    end function total
#:enddef
