!> The record that goes down every call: resources on the way in, the outcome on the way out.
module pysvd_control
    use, intrinsic :: iso_c_binding, only: c_f_procpointer, c_funptr, c_int
    use pysvd_kinds, only: dp, long
    use pysvd_status, only: success, no_convergence, out_of_memory
    use pysvd_tuning, only: tuning
    implicit none (type, external)
    private
    public :: control_record, failed, give_up, subtask, absorb, note_method, note_sweep, unscaled
    public :: watcher, cancelled, expect_work, checkpoint, interrupted

    integer, parameter, public :: trace_fields = 8

    !> Someone who follows a long call, and may end it. All the call's threads share one.
    type, bind(c) :: watcher
        real(dp) :: done, expected  !! Work, in the units of expect_work.
        type(c_funptr) :: poll
        integer(c_int) :: cancelled  !! Set by poll, and never cleared.
    end type watcher

    abstract interface
        subroutine poll_routine(watch) bind(c)
            import :: watcher
            implicit none (type, external)
            type(watcher), intent(inout) :: watch
        end subroutine poll_routine
    end interface

    type :: control_record
        type(tuning) :: tune
        integer :: threads = 1
        logical :: tracing = .false.
        integer :: scaling = 0  !! The matrix at hand is the caller's times 2**scaling.
        type(watcher), pointer :: watch => null()
        logical :: counts_work = .true.  !! False where a caller counts for us.

        integer :: status = success  !! Once it is not success, routines return without results.
        integer :: methods = 0  !! Bit k is set if method k of pysvd_options ran.
        integer :: found = 0  !! Singular values returned.
        integer(long) :: sweeps = 0, rotations = 0
        real(dp) :: remaining = 0  !! On no_convergence, the method's measure of what was left.
        integer :: traced = 0
        real(dp), allocatable :: history(:, :)  !! A column a sweep: the method, then its figures.
    end type control_record

contains

    !> Whether the work is to be abandoned. Once true it stays so, but it can turn true at any time.
    pure logical function failed(control)
        type(control_record), intent(in) :: control

        failed = control%status /= success .or. cancelled(control)
    end function failed

    pure logical function cancelled(control)
        type(control_record), intent(in) :: control

        cancelled = .false.
        if (associated(control%watch)) cancelled = control%watch%cancelled /= 0
    end function cancelled

    !> Announces about how much work is still to come, in multiply-adds at the speed of gemm.
    subroutine expect_work(control, work)
        type(control_record), intent(in) :: control
        real(dp), intent(in) :: work

        if (.not. (associated(control%watch) .and. control%counts_work)) return
        control%watch%expected = control%watch%done + max(work, 1.0_dp)
    end subroutine expect_work

    !> Counts work done and lets the watcher look. Every long loop, on any thread, calls this at
    !> least a few times a second and leaves once failed(control) is true.
    subroutine checkpoint(control, work)
        type(control_record), intent(in) :: control
        integer(long), intent(in) :: work

        procedure(poll_routine), pointer :: poll

        if (.not. associated(control%watch)) return
        if (control%counts_work .and. work > 0) then
            !$omp atomic
            control%watch%done = control%watch%done + real(work, dp)
        end if
        call c_f_procpointer(control%watch%poll, poll)
        call poll(control%watch)
    end subroutine checkpoint

    !> For step j of a pass over memory: a checkpoint once in about a million entries, and whether
    !> the call was then found to be cancelled.
    logical function interrupted(control, j, entries)
        type(control_record), intent(in) :: control
        integer, intent(in) :: j, entries  !! Entries in a step.

        interrupted = .false.
        if (iand(int(j, long)*entries, 2_long**20 - 1) >= entries) return
        call checkpoint(control, 0_long)
        interrupted = cancelled(control)
    end function interrupted

    !> Ends an iteration that has used up its sweeps.
    pure subroutine give_up(control, remaining)
        type(control_record), intent(inout) :: control
        real(dp), intent(in) :: remaining

        control%status = no_convergence
        control%remaining = remaining
    end subroutine give_up

    !> A fresh record for a part of the work, such as one thread's share.
    type(control_record) function subtask(control, threads)
        type(control_record), intent(in) :: control
        integer, intent(in) :: threads

        subtask%tune = control%tune
        subtask%scaling = control%scaling
        subtask%threads = threads
        subtask%watch => control%watch
        subtask%counts_work = control%counts_work
    end function subtask

    !> Takes over a subtask's failure, unless an earlier one stands. Any thread may call it.
    subroutine absorb(control, part)
        type(control_record), intent(inout) :: control
        type(control_record), intent(in) :: part

        if (.not. failed(part)) return
        !$omp critical (pysvd_absorb)
        if (.not. failed(control)) then
            control%status = part%status
            control%remaining = part%remaining
        end if
        !$omp end critical (pysvd_absorb)
    end subroutine absorb

    !> Names the method that gives the result. A driver calls it after the solver it is built on.
    pure subroutine note_method(control, method)
        type(control_record), intent(inout) :: control
        integer, intent(in) :: method

        control%methods = ibset(0, method)
    end subroutine note_method

    !> Appends a sweep's figures to the history.
    pure subroutine note_sweep(control, method, figures)
        type(control_record), intent(inout) :: control
        integer, intent(in) :: method
        real(dp), intent(in) :: figures(:)  !! Fewer than trace_fields.

        real(dp), allocatable :: longer(:, :)
        integer :: n, stat

        n = control%traced
        if (n == 0 .or. popcnt(n) == 1) then
            allocate (longer(trace_fields, max(1, 2*n)), source=0.0_dp, stat=stat)
            if (stat /= 0) then
                control%status = out_of_memory
                return
            end if
            if (n > 0) longer(:, :n) = control%history
            call move_alloc(longer, control%history)
        end if
        control%traced = n + 1
        control%history(1, n + 1) = method
        control%history(2:size(figures) + 1, n + 1) = figures
    end subroutine note_sweep

    !> A magnitude from the matrix at hand, in the units of the caller's matrix.
    elemental real(dp) function unscaled(control, x)
        type(control_record), intent(in) :: control
        real(dp), intent(in) :: x

        unscaled = scale(x, -control%scaling)
    end function unscaled

end module pysvd_control
