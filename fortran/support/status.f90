!> How a call ended. pysvd/_report.py turns each code into an exception.
module pysvd_status
    implicit none (type, external)
    private

    integer, parameter, public :: success = 0
    integer, parameter, public :: not_finite = 1  !! The input holds NaN or Inf.
    integer, parameter, public :: no_convergence = 2  !! The limit on sweeps was reached.
    integer, parameter, public :: out_of_memory = 3

end module pysvd_status
