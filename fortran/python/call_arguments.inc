#:mute
#! Declares the five arguments that end every wrapped routine, and the records made from them.
#:def call_arguments()
real(dp), intent(in) :: request(*), tune(*)
integer(c_int), value, intent(in) :: threads, capacity
real(dp), intent(inout) :: outcome(*)
type(svd_options) :: options
type(resources) :: taken
type(control_record) :: control
#:enddef
#:endmute
