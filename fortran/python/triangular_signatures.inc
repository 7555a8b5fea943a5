#! The signatures of the rank-revealing factorisations. Their `figures` are doubles in every precision.
#:def triangular_routine(name, p, integers, arrays, inputs="", figures="figures, ")
        subroutine ${name}$_${p}$(${integers}$, ${inputs + ", " if inputs else ""}$${arrays}$, ${figures}$request, tune, threads, capacity, report)
            fortranname pysvd_py_${name}$_${p}$
            threadsafe
            intent(c) ${name}$_${p}$
            intent(c)
            integer, intent(in) :: ${integers}$, threads, capacity
#:if inputs
            ${TYPES[p]}$, dimension(*), intent(in) :: ${inputs}$
#:endif
            ${TYPES[p]}$, dimension(*), intent(inout) :: ${arrays}$
            real(8), dimension(*), intent(in) :: request
            integer, dimension(64), intent(in) :: tune
            real(8), dimension(*), intent(inout) :: ${figures}$report
        end subroutine ${name}$_${p}$
#:enddef
#:for p in TYPES
$:triangular_routine("utv_decompose", p, "m, n, upper, rows", "a, u, c, v")
$:triangular_routine("utv_refine", p, "m, n, upper, by_qr, steps", "u, c, v")
$:triangular_routine("utv_append", p, "m, n, upper, turn_of", "u, c, v", "x")
$:triangular_routine("utv_remove", p, "m, n, upper", "u, c, v")
$:triangular_routine("utv_bounds", p, "n, k", "c")
$:triangular_routine("utv_solve", p, "m, n, k, upper, count", "l, b, x", "u1, v1", figures="")
$:triangular_routine("rrqr", p, "m, n", "a, q, c")
#:endfor
