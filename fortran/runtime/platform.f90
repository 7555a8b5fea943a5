!> Interfaces to platform.c and thread_pool.c.
module pysvd_platform
    use, intrinsic :: iso_c_binding, only: c_int, c_ptr, c_size_t
    implicit none (type, external)
    private
    public :: instruction_set, prefer_huge_pages, rest, borrow_threads, return_threads

    interface
        integer(c_int) function instruction_set() bind(c, name="pysvd_instruction_set")
            import :: c_int
            implicit none (type, external)
        end function instruction_set

        subroutine prefer_huge_pages(start, bytes) bind(c, name="pysvd_prefer_huge_pages")
            import :: c_ptr, c_size_t
            implicit none (type, external)
            type(c_ptr), value, intent(in) :: start
            integer(c_size_t), value, intent(in) :: bytes
        end subroutine prefer_huge_pages

        subroutine rest(turns) bind(c, name="pysvd_rest")
            import :: c_int
            implicit none (type, external)
            integer(c_int), intent(inout) :: turns
        end subroutine rest

        integer(c_int) function borrow_threads() bind(c, name="pysvd_borrow_threads")
            import :: c_int
            implicit none (type, external)
        end function borrow_threads

        subroutine return_threads(threads) bind(c, name="pysvd_return_threads")
            import :: c_int
            implicit none (type, external)
            integer(c_int), value, intent(in) :: threads
        end subroutine return_threads
    end interface

end module pysvd_platform
