!> How work is divided among threads.
!>
!> A parallel loop runs over the parts 1 to `team`, not over thread numbers. So the result
!> depends on the size of the team alone, whatever number of threads OpenMP grants.
module pysvd_threads
    use omp_lib, only: omp_get_num_threads, omp_get_thread_num
    use pysvd_kinds, only: long
    use pysvd_control, only: control_record, checkpoint
    use pysvd_platform, only: rest
    implicit none (type, external)
    private
    public :: team_size, share, pieces, await_team

contains

    !> The number of threads worth using on `items` independent items of `cost` multiply-adds.
    pure integer function team_size(control, items, cost)
        type(control_record), intent(in) :: control
        integer, intent(in) :: items
        integer(long), intent(in) :: cost

        integer(long) :: affordable

        affordable = items*min(cost, int(huge(1), long))/control%tune%work_per_thread
        team_size = int(max(1_long, min(affordable, int(min(items, control%threads), long))))
    end function team_size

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

    !> The last statement of a long parallel region, after a loop with `nowait`. Only the calling
    !> thread can see an interrupt, so it waits for the others here, and not at OpenMP's barrier.
    subroutine await_team(arrived, control)
        integer, intent(inout) :: arrived  !! Shared, and zero before the region.
        type(control_record), intent(in) :: control

        integer :: seen, turns

        if (.not. associated(control%watch)) return
        !$omp atomic
        arrived = arrived + 1
        if (omp_get_thread_num() /= 0) return
        turns = 0
        do
            !$omp atomic read
            seen = arrived
            if (seen == omp_get_num_threads()) return
            call checkpoint(control, 0_long)
            call rest(turns)
        end do
    end subroutine await_team

end module pysvd_threads
