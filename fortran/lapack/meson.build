sources = files('conventions.f90')
foreach name : [
  'arrays', 'bdsqr', 'estimates', 'gejsv', 'gelsd', 'gesvd', 'gesvdq', 'gesvdx', 'gesvj', 'range', 'svdc',
]
  foreach p : every
    sources += custom_target(
      input: name + '.fypp',
      output: f'@name@_@p@.f90',
      command: [render, f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
      depend_files: includes,
    )
  endforeach
endforeach
adapters = static_library(
  'adapters',
  sources,
  fortran_args: [fortran_flags, '-Wno-unused-dummy-argument'],  # LAPACK's workspace is not needed.
  link_with: [core, runtime],
  pic: true,
)
routine_table = files('routines.inc')
