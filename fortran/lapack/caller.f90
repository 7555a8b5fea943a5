!> What a library call takes over from the calling program, and gives back: the threads of its
!> BLAS, and its floating-point traps and flags.
module pysvd_caller
    use, intrinsic :: iso_c_binding, only: c_int64_t
    use pysvd_kinds, only: dp
    use pysvd_control, only: control_record
    use pysvd_platform, only: instruction_set, borrow_threads, return_threads
    implicit none (type, external)
    private
    public :: caller_state, enter, leave

    !> Multiply-adds below which holding the BLAS costs more than threads can gain.
    real(dp), parameter :: parallel_from = 50000

    type :: caller_state
        logical :: threads_borrowed
        integer(c_int64_t) :: floating_point(16)
    end type caller_state

    interface
        subroutine suspend_traps(saved) bind(c, name="pysvd_suspend_traps")
            import :: c_int64_t
            implicit none (type, external)
            integer(c_int64_t), intent(out) :: saved(16)
        end subroutine suspend_traps

        subroutine resume_traps(saved) bind(c, name="pysvd_resume_traps")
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
        caller%threads_borrowed = product(real(sizes, dp)) >= parallel_from
        if (caller%threads_borrowed) control%threads = borrow_threads()
    end subroutine enter

    subroutine leave(caller)
        type(caller_state), intent(in) :: caller

        if (caller%threads_borrowed) call return_threads()
        call resume_traps(caller%floating_point)
    end subroutine leave

end module pysvd_caller
