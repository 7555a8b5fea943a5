templates += {'runtime': {
  'control': once,
  'lane_findings': real,
  'options': once,
  'status': once,
  'tuning': once,
}}

runtime_in_c = files(
  'blas_threads.c', 'crew.c', 'directives.c', 'floating_point.c', 'instruction_set.c', 'reserve.c',
)
if host_machine.system() == 'linux'
  runtime_in_c += files('system/posix.c', 'system/linux.c')
elif macos
  runtime_in_c += files('system/posix.c', 'system/macos.c', 'system/hidden_cores.c')
elif windows
  runtime_in_c += files('system/windows.c', 'system/hidden_cores.c')
else
  runtime_in_c += files('system/posix.c', 'system/other_unix.c', 'system/hidden_cores.c')
endif
