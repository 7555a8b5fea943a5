!> What a large call holds while it runs: the threads of the BLAS, and a watcher.
module pysvd_resources
    use, intrinsic :: iso_c_binding, only: c_associated, c_f_pointer, c_ptr
    use pysvd_kinds, only: long
    use pysvd_status, only: out_of_memory
    use pysvd_control, only: control_record
    use pysvd_platform, only: borrow_threads, return_threads
    implicit none (type, external)
    private
    public :: resources, take_resources, return_resources

    type :: resources
        private
        logical :: held = .false.
        integer :: threads
        type(c_ptr) :: watch
    end type resources

    ! Defined in python/watch.c for the extension, and in no_watcher.c for the libraries.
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
    end interface

contains

    !> The status is out_of_memory if the BLAS has no room to work.
    subroutine take_resources(taken, callback, control)
        type(resources), intent(out) :: taken
        integer(long), intent(in) :: callback  !! The address of a Python callable, or 0.
        type(control_record), intent(inout) :: control

        taken%held = .true.
        taken%watch = new_watcher(callback)
        if (c_associated(taken%watch)) call c_f_pointer(taken%watch, control%watch)
        taken%threads = borrow_threads()
        control%threads = max(taken%threads, 1)
        if (taken%threads == 0) control%status = out_of_memory
    end subroutine take_resources

    !> Does nothing if none were taken. The control record's watcher must not be used afterwards.
    subroutine return_resources(taken)
        type(resources), intent(in) :: taken

        if (.not. taken%held) return
        call return_threads(taken%threads)
        call free_watcher(taken%watch)
    end subroutine return_resources

end module pysvd_resources
