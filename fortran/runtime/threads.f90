!> How work is divided among threads.
!>
!> A parallel loop runs over a fixed number of parts, which crew.c hands to whichever threads are
!> free. So the result depends on the size of the team alone.
module pysvd_threads
    use pysvd_kinds, only: long
    use pysvd_control, only: control_record
    implicit none (type, external)
    private
    public :: team_size, own_team_size, small_parts, share, pieces

contains

    !> The number of threads worth using on `items` independent items of `cost` multiply-adds.
    pure integer function team_size(control, items, cost)
        type(control_record), intent(in) :: control
        integer, intent(in) :: items
        integer(long), intent(in) :: cost

        team_size = merge(own_team_size(control, items, cost), 1, control%holds_blas)
    end function team_size

    !> The same for a loop that calls no BLAS, and so need not leave the cores to the threads of one.
    pure integer function own_team_size(control, items, cost)
        type(control_record), intent(in) :: control
        integer, intent(in) :: items
        integer(long), intent(in) :: cost

        integer(long) :: affordable

        own_team_size = 1
        if (control%threads == 1) return
        affordable = items*min(cost, int(huge(1), long))/control%tune%work_per_thread
        own_team_size = int(max(1_long, min(affordable, int(min(items, control%threads), long))))
    end function own_team_size

    !> Parts for a loop whose items differ in cost, enough for the team to even them out.
    pure integer function small_parts(team)
        integer, intent(in) :: team

        small_parts = merge(1, 8*team, team == 1)
    end function small_parts

    !> The range of 1:n that falls to one of `team` equal parts.
    pure subroutine share(n, part, team, first, last)
        integer, intent(in) :: n, part, team
        integer, intent(out) :: first, last

        first = int(int(n, long)*(part - 1)/team) + 1
        last = int(int(n, long)*part/team)
    end subroutine share

    !> How many pieces of the given length it takes to cover n items.
    elemental integer function pieces(n, length)
        integer, intent(in) :: n, length

        pieces = int((int(n, long) + length - 1)/length)
    end function pieces

end module pysvd_threads
