!> What a library call takes over from the calling program, and gives back: the threads of its
!> BLAS, and its floating-point traps and flags.
module pysvd_caller
    use, intrinsic :: iso_c_binding, only: c_int64_t
    use pysvd_kinds, only: dp, long
    use pysvd_control, only: control_record
    use pysvd_platform, only: instruction_set
    use pysvd_resources, only: resources, take_resources, return_resources
    implicit none (type, external)
    private
    public :: caller_state, enter, leave

    type :: caller_state
        type(resources) :: taken
        integer(c_int64_t) :: floating_point(16)
    end type caller_state

    interface
        subroutine suspend_traps(saved) bind(c, name="pysvd_suspend_traps")
            import :: c_int64_t
            implicit none (type, external)
            integer(c_int64_t), intent(out) :: saved(16)
        end subroutine suspend_traps

        subroutine resume_traps(saved) bind(c, name="pysvd_set_arithmetic")
            import :: c_int64_t
            implicit none (type, external)
            integer(c_int64_t), intent(in) :: saved(16)
        end subroutine resume_traps
    end interface

contains

    !> Begins a call whose multiply-adds are about the product of `sizes`.
    subroutine enter(sizes, caller, control)
        integer, intent(in) :: sizes(3)
        type(caller_state), intent(out) :: caller
        type(control_record), intent(out) :: control

        call suspend_traps(caller%floating_point)
        control%tune%isa = instruction_set()
        if (product(real(sizes, dp)) < control%tune%parallel_from) return
        call take_resources(caller%taken, 0, 0_long, control)
    end subroutine enter

    subroutine leave(caller)
        type(caller_state), intent(in) :: caller

        call return_resources(caller%taken)
        call resume_traps(caller%floating_point)
    end subroutine leave

end module pysvd_caller
