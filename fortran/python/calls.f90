!> The beginning and the end of a call from Python, and what Python may ask about the build.
module pysvd_calls
    use, intrinsic :: iso_c_binding, only: c_char, c_int
    use, intrinsic :: iso_fortran_env, only: compiler_version
    use pysvd_kinds, only: dp, long
    use pysvd_options, only: svd_options
    use pysvd_control, only: control_record
    use pysvd_resources, only: resources, take_resources, return_resources
    use pysvd_exchange, only: read_record, write_record, svd_options_length, tuning_length, &
                              call_report_length, sweep_record_length
    implicit none (type, external)
    private
    public :: resources, begin_call, end_call, available_threads, compiler_name

    integer, parameter :: text_length = 1024

contains

    !> A call with threads = 1 is short, and leaves the BLAS alone. Any other is watched and holds
    !> the BLAS, and 0 takes as many threads as that had.
    subroutine begin_call(request, tune, threads, options, taken, control)
        real(dp), intent(in) :: request(svd_options_length), tune(tuning_length)
        integer(c_int), intent(in) :: threads
        type(svd_options), intent(out) :: options
        type(resources), intent(out) :: taken
        type(control_record), intent(out) :: control

        call read_record(request, options)
        call read_record(tune, control%tune)
        control%tracing = options%trace
        if (threads /= 1) call take_resources(taken, threads, options%callback, control)
    end subroutine begin_call

    !> Writes the report, and after it as much of the history as fits.
    subroutine end_call(control, taken, capacity, outcome)
        type(control_record), intent(in) :: control
        type(resources), intent(in) :: taken
        integer, intent(in) :: capacity
        real(dp), intent(inout) :: outcome(call_report_length + capacity*sweep_record_length)

        integer :: i

        call return_resources(taken)
        call write_record(control%call_report, outcome)
        do i = 1, min(control%traced, capacity)
            call write_record(control%history(i), outcome(call_report_length + (i - 1)*sweep_record_length + 1:))
        end do
    end subroutine end_call

    integer(c_int) function available_threads() bind(c, name="pysvd_py_available_threads")
        type(resources) :: taken
        type(control_record) :: control

        call take_resources(taken, 0, 0_long, control)
        available_threads = control%threads
        call return_resources(taken)
    end function available_threads

    subroutine compiler_name(name) bind(c, name="pysvd_py_compiler_name")
        character(kind=c_char), intent(out) :: name(text_length)

        character(text_length) :: text

        text = compiler_version()
        name = transfer(text, name)
    end subroutine compiler_name

end module pysvd_calls
