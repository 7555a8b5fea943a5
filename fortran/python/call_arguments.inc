#:mute
#! Declares the five arguments that end every wrapped routine, and the records made from them.
#:def call_arguments()
real(dp), intent(in) :: request(request_length)
integer(c_int), intent(in) :: tune(tuning_length)
integer(c_int), value, intent(in) :: threads, capacity
real(dp), intent(inout) :: report(report_length, 0:capacity)
type(svd_options) :: options
type(resources) :: taken
type(control_record) :: control
#:enddef
#:endmute
