!> What a large call holds while it runs: workers, the threads of the BLAS, and a watcher.
module pysvd_resources
    use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_int, c_ptr
    use pysvd_kinds, only: long
    use pysvd_status, only: out_of_memory
    use pysvd_control, only: control_record
    implicit none (type, external)
    private
    public :: resources, take_resources, return_resources

    !> As in blas_threads.c.
    type, bind(c) :: loan
        integer(c_int) :: threads, for_blas, own_count
        type(c_ptr) :: crew
    end type loan

    type :: resources
        private
        logical :: held = .false.
        type(loan) :: borrowed
        type(c_ptr) :: watch
    end type resources

    interface
        type(c_ptr) function new_watcher(callback) bind(c, name="pysvd_new_watcher")
            import :: c_ptr, long
            implicit none (type, external)
            integer(long), value, intent(in) :: callback
        end function new_watcher

        subroutine free_watcher(watch) bind(c, name="pysvd_free_watcher")
            import :: c_ptr
            implicit none (type, external)
            type(c_ptr), value, intent(in) :: watch
        end subroutine free_watcher

        subroutine borrow_threads(borrowed, wanted, watch) bind(c, name="pysvd_borrow_threads")
            import :: c_int, c_ptr, loan
            implicit none (type, external)
            type(loan), intent(out) :: borrowed
            integer(c_int), value, intent(in) :: wanted
            type(c_ptr), value, intent(in) :: watch
        end subroutine borrow_threads

        subroutine return_threads(borrowed) bind(c, name="pysvd_return_threads")
            import :: loan
            implicit none (type, external)
            type(loan), intent(in) :: borrowed
        end subroutine return_threads
    end interface

contains

    !> The status is out_of_memory if the BLAS has no room to work.
    subroutine take_resources(taken, threads, callback, control)
        type(resources), intent(out) :: taken
        integer, intent(in) :: threads  !! Or 0, for as many as the program allows.
        integer(long), intent(in) :: callback  !! The address of a Python callable, or 0.
        type(control_record), intent(inout) :: control

        taken%held = .true.
        taken%watch = new_watcher(callback)
        if (c_associated(taken%watch)) call c_f_pointer(taken%watch, control%watch)
        call borrow_threads(taken%borrowed, threads, taken%watch)
        control%threads = max(taken%borrowed%threads, 1)
        control%holds_blas = taken%borrowed%for_blas /= 0
        if (taken%borrowed%threads == 0) control%status = out_of_memory
    end subroutine take_resources

    !> Does nothing if none were taken. The control record's watcher must not be used afterwards.
    subroutine return_resources(taken)
        type(resources), intent(in) :: taken

        if (.not. taken%held) return
        call return_threads(taken%borrowed)
        call free_watcher(taken%watch)
    end subroutine return_resources

end module pysvd_resources
