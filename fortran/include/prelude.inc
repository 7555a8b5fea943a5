#:mute
#! Included by every template. The build sets PRECISION to s, d, c or z, LEVELS to the names of
#! the instruction sets, and, for a kernel, ISA to one of those names.

#:set p = PRECISION
#:set COMPLEX = p in "cz"
#:set r = "s" if p in "sc" else "d"
#:set kind = "sp" if r == "s" else "dp"
#:set T = "complex(wp)" if COMPLEX else "real(wp)"
#:set conj = "conjg" if COMPLEX else ""
#:set parts = 2 if COMPLEX else 1

#! |x|**2, without a square root.
#:def abs2(x)
${f"(real({x})**2 + aimag({x})**2)" if COMPLEX else f"({x})**2"}$
#:enddef

#! The larger of |Re x| and |Im x|: within sqrt(2) of |x|, cheap, and free of overflow.
#:def magnitude(x)
${f"max(abs(real({x})), abs(aimag({x})))" if COMPLEX else f"abs({x})"}$
#:enddef

#! x*2**k, exact unless the result leaves the range.
#:def scaled(x, k)
${f"cmplx(scale(real({x}), {k}), scale(aimag({x}), {k}), wp)" if COMPLEX else f"scale({x}, {k})"}$
#:enddef

#! x*t for real t. Fortran would make t complex first, and spend twice the work.
#:def times(x, t)
${f"cmplx(real({x})*({t}), aimag({x})*({t}), wp)" if COMPLEX else f"({x})*({t})"}$
#:enddef

#! Conjugates complex matrices in place, and leaves real ones alone.
#:def conjugated(*arrays)
#:for array in arrays if COMPLEX else []
call conjugate(${array}$)
#:endfor
#:enddef

#! Allocates, or sets the status in `control` and returns from the routine.
#:def allocate(*arrays)
block
    use pysvd_status, only: out_of_memory
    integer :: allocation_status
#:for array in arrays
    allocate (${array}$, stat=allocation_status)
    if (allocation_status /= 0) then
        control%status = out_of_memory
        return
    end if
#:endfor
end block
#:enddef

#! Declares the arguments of a driver in methods/, which finds input = u diag(s) v^H. Either factor
#! may have no columns; otherwise the shapes are those of dense_svd.
#:def driver_arguments()
type(input_matrix), intent(in) :: input
real(wp), intent(inout) :: s(:)
${T}$, target, intent(inout) :: u(:, :), v(:, :)
type(svd_options), intent(in) :: options
type(control_record), intent(inout) :: control
#:enddef

#! Calls the build of kernels/<name>.fypp for the instruction set `isa`.
#:def kernel(isa, name, *arguments)
select case (${isa}$)
#:for level in reversed(range(len(LEVELS)))
case ${f"({level})" if level else "default"}$
    block
        use pysvd_${name}$_${LEVELS[level]}$_${p}$, only: ${name}$
        call ${name}$(${", ".join(arguments)}$)
    end block
#:endfor
end select
#:enddef

#:endmute
