!> Interfaces to instruction_set.c and system.h.
module pysvd_platform
    use, intrinsic :: iso_c_binding, only: c_int, c_ptr, c_size_t
    implicit none (type, external)
    private
    public :: instruction_set, prefer_huge_pages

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
    end interface

end module pysvd_platform
