#! The signatures of the routines in extra precision.
#:def extended(name, p, integers, output_type, outputs)
        subroutine ${name}$_${p}$(${integers}$, a, ${outputs}$, request, tune, threads, capacity, report)
            fortranname pysvd_py_${name}$_${p}$
            threadsafe
            intent(c) ${name}$_${p}$
            intent(c)
            integer, intent(in) :: ${integers}$, threads, capacity
            ${TYPES[p]}$, dimension(*), intent(in) :: a
            ${output_type}$, dimension(*), intent(inout) :: ${outputs}$
            real(8), dimension(*), intent(in) :: request
            integer, dimension(*), intent(in) :: tune
            real(8), dimension(*), intent(inout) :: report
        end subroutine ${name}$_${p}$
#:enddef
#:for p in "dz"
$:extended("least_squares", p, "m, n, sides, transposed, shortest, refined", TYPES[p], "r, x, triangle")
$:extended("quad_values", p, "m, n, perturbed", TYPES["d"], "s")
#:endfor
