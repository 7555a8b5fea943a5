#:include "../lapack/routines.inc"
#:for name, arguments in ROUTINES.items()
#:set wrapper = f"lapack_{name[1:]}_{name[0]}"

        subroutine ${wrapper}$(${", ".join(arguments)}$)
            fortranname pysvd_${name}$
            threadsafe
            intent(c) ${wrapper}$
#:for x in arguments
#:if role(x, name) == "job"
            character, intent(in) :: ${x}$
#:elif role(x, name) == "size"
            integer, intent(in) :: ${x}$
#:elif role(x, name) == "bound"
            ${TYPES["s" if name[0] in "sc" else "d"]}$, intent(in) :: ${x}$
#:else
#:set types = {"integers": "integer", "reals": TYPES["s" if name[0] in "sc" else "d"], "scalars": TYPES[name[0]]}
            ${types[role(x, name)]}$, dimension(*), intent(inout) :: ${x}$
#:endif
#:endfor
        end subroutine ${wrapper}$
#:endfor
