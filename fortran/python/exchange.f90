!> The flat arrays in which requests and reports cross to and from Python.
module pysvd_exchange
    use, intrinsic :: iso_c_binding, only: c_char, c_int, c_null_char
    use, intrinsic :: iso_fortran_env, only: compiler_version
    use pysvd_kinds, only: dp, long
    use pysvd_tuning, only: tuning
    use pysvd_options, only: svd_options
    use pysvd_control, only: control_record, trace_fields
    use pysvd_platform, only: instruction_set, borrow_threads, return_threads
    use pysvd_resources, only: resources, take_resources, return_resources
    implicit none (type, external)
    private
    public :: resources, begin_call, end_call, available_threads, make_tuning, compiler_name

    integer, parameter, public :: request_length = 18, tuning_length = 64, report_length = 8
    integer, parameter :: text_length = 1024

contains

    !> The order of the entries is that of the fields of Request in pysvd/_request.py. A call with
    !> threads = 1 is short, and leaves the BLAS alone. Any other is watched and holds the BLAS, and
    !> 0 takes as many threads as that had.
    subroutine begin_call(request, tune, threads, options, taken, control)
        real(dp), intent(in) :: request(request_length)
        integer(c_int), intent(in) :: tune(tuning_length), threads
        type(svd_options), intent(out) :: options
        type(resources), intent(out) :: taken
        type(control_record), intent(out) :: control

        options = svd_options(method=int(request(1)), tolerance=request(2), &
                              max_sweeps=int(request(3), long), overwrite=request(4) /= 0, &
                              subset=int(request(5)), first=int(request(6)), last=int(request(7)), &
                              lower=request(8), upper=request(9), absolute=request(10) /= 0, &
                              zero_shift=request(11) /= 0, direction=int(request(12)), &
                              triangular=request(13) /= 0, group_clusters=request(14) /= 0, &
                              pivot=request(15) /= 0, partial=request(17) /= 0)
        control%tracing = request(16) /= 0
        control%tune = transfer(tune, control%tune)
        if (threads == 1) return
        call take_resources(taken, int(request(18), long), control)
        if (threads > 1) control%threads = threads
    end subroutine begin_call

    !> Writes the fields of Report in pysvd/_report.py, then as much of the history as fits.
    subroutine end_call(control, taken, culprit, capacity, report)
        type(control_record), intent(in) :: control
        type(resources), intent(in) :: taken
        integer, intent(in) :: culprit, capacity
        real(dp), intent(inout) :: report(report_length, 0:capacity)

        integer :: kept

        call return_resources(taken)
        report(:, 0) = [real(control%status, dp), real(control%methods, dp), real(control%found, dp), &
                        real(control%sweeps, dp), real(control%rotations, dp), control%remaining, &
                        real(culprit - 1, dp), real(control%traced, dp)]
        kept = min(control%traced, capacity)
        if (kept > 0) report(:trace_fields, 1:kept) = control%history(:, :kept)
    end subroutine end_call

    integer(c_int) function available_threads() bind(c, name="pysvd_py_available_threads")
        available_threads = borrow_threads()
        call return_threads(available_threads)
    end function available_threads

    !> The default tuning, changed by namelist assignments such as "tune%panel_width=4".
    !> The first entry of the result is the instruction set, or -1 if the text is not understood.
    subroutine make_tuning(changes, packed) bind(c, name="pysvd_py_make_tuning")
        character(kind=c_char), intent(in) :: changes(text_length)
        integer(c_int), intent(out) :: packed(tuning_length)

        type(tuning) :: tune
        character(text_length + 16) :: text
        integer :: i, stat
        namelist /settings/ tune

        text = "&settings"
        do i = 1, text_length
            if (changes(i) == c_null_char) exit
            text(10 + i:10 + i) = changes(i)
        end do
        text(len(text):) = "/"
        tune%isa = instruction_set()
        read (text, nml=settings, iostat=stat)
        tune%isa = merge(min(tune%isa, instruction_set()), -1, stat == 0)
        packed = 0
        packed(:storage_size(tune)/storage_size(packed)) = transfer(tune, packed)
    end subroutine make_tuning

    subroutine compiler_name(name) bind(c, name="pysvd_py_compiler_name")
        character(kind=c_char), intent(out) :: name(text_length)

        character(text_length) :: text

        text = compiler_version()
        name = transfer(text, name)
    end subroutine compiler_name

end module pysvd_exchange
