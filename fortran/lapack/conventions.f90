!> LAPACK's conventions for job letters, illegal arguments, workspace and INFO.
!>
!> The entry points are bind(c) and read one character of each job argument. The string lengths
!> that Fortran appends to a call are left unread, so C may pass them or not.
module pysvd_conventions
    use, intrinsic :: iso_c_binding, only: c_char
    use pysvd_kinds, only: long
    use pysvd_status, only: success, not_finite, out_of_memory
    use pysvd_control, only: control_record
    implicit none (type, external)
    private
    public :: among, require, report_illegal, work_length, info_of

    integer, parameter, public :: query = -1  !! As a length of workspace.
    integer, parameter :: memory_error = -1010  !! LAPACKE's code for a failed allocation.

    interface
        subroutine xerbla(routine, position)
            implicit none (type, external)
            character(*), intent(in) :: routine
            integer, intent(in) :: position
        end subroutine xerbla
    end interface

contains

    !> Whether a job is one of the given capital letters, in either case.
    pure logical function among(job, letters)
        character(kind=c_char), intent(in) :: job
        character(*), intent(in) :: letters

        integer :: code, i

        code = iachar(job)
        if (code >= iachar("a")) code = code + (iachar("A") - iachar("a"))
        among = .false.
        do i = 1, len(letters)
            among = among .or. iachar(letters(i:i)) == code
        end do
    end function among

    !> Makes INFO name this argument if it is the first to be illegal.
    pure subroutine require(position, legal, info)
        integer, intent(in) :: position
        logical, intent(in) :: legal
        integer, intent(inout) :: info

        if (info == 0 .and. .not. legal) info = -position
    end subroutine require

    !> Tells the program's XERBLA of an illegal argument, if there was one.
    subroutine report_illegal(routine, info)
        character(*), intent(in) :: routine
        integer, intent(in) :: info

        if (info < 0) call xerbla(routine, -info)
    end subroutine report_illegal

    !> The workspace to ask for, given the least that LAPACK accepts. None is used, but asking for
    !> the same keeps a program fit to link with either library. Where that is more than LWORK can
    !> express, room for the values returned in WORK is enough.
    pure integer function work_length(least)
        integer(long), intent(in) :: least

        integer(long), parameter :: longest = 2_long**31 - 128, most_returned = 7

        work_length = int(merge(max(least, 1_long), most_returned, least <= longest))
    end function work_length

    !> INFO for a call whose arguments were legal.
    pure integer function info_of(control, position)
        type(control_record), intent(in) :: control
        integer, intent(in) :: position  !! Of the argument that would hold NaN or Inf.

        select case (control%status)
        case (success)
            info_of = 0
        case (not_finite)
            info_of = -position
        case (out_of_memory)
            info_of = memory_error
        case default
            info_of = max(1, int(control%remaining))
        end select
    end function info_of

end module pysvd_conventions
