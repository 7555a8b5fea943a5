!> The names by which callers of `use pysvd` choose a method. They are those of the Python API.
module pysvd_requests
    use pysvd_options, only: automatic, by_bidiagonal_qr, by_divide_conquer, by_bisection, by_dqds, &
                             by_pivoted_bidiagonal_qr, by_jacobi, by_preconditioned_jacobi, &
                             by_kogbetliantz, by_triangular_qr
    implicit none (type, external)
    private
    public :: dense_method, bidiagonal_method

    integer, parameter, public :: bad_argument = -1  !! A status, beside those of pysvd_status.
    integer, parameter, public :: unknown = -2  !! As a method: the request makes no sense.

contains

    pure integer function dense_method(name)
        character(*), intent(in) :: name

        character(*), parameter :: names(*) = [character(16) :: "auto", "gesdd", "gesvd", "gesvdq", &
                                               "gesvj", "gejsv", "kogbetliantz", "triangular_qr"]
        integer, parameter :: methods(0:*) = [unknown, automatic, by_divide_conquer, by_bidiagonal_qr, &
                                              by_pivoted_bidiagonal_qr, by_jacobi, by_preconditioned_jacobi, &
                                              by_kogbetliantz, by_triangular_qr]

        dense_method = methods(findloc(names == name, .true., 1))
    end function dense_method

    pure integer function bidiagonal_method(name)
        character(*), intent(in) :: name

        character(*), parameter :: names(*) = [character(16) :: "auto", "qr", "dqds", "divide_conquer", "bisection"]
        integer, parameter :: methods(0:*) = [unknown, automatic, by_bidiagonal_qr, by_dqds, by_divide_conquer, &
                                              by_bisection]

        bidiagonal_method = methods(findloc(names == name, .true., 1))
    end function bidiagonal_method

end module pysvd_requests
