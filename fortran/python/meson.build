numpy_paths = run_command(
  py, '-c', 'import numpy, numpy.f2py; print(numpy.get_include()); print(numpy.f2py.get_include())',
  check: true,
).stdout().strip().split('\n')

# Copied, because meson accepts no source from a virtual environment inside the project.
fortranobject = custom_target(
  output: 'fortranobject.c',
  command: [
    py, '-c', 'import shutil, sys; shutil.copyfile(*sys.argv[1:])',
    numpy_paths[1] / 'fortranobject.c', '@OUTPUT@',
  ],
)
signatures = custom_target(
  input: 'signatures.fypp',
  output: '_core.pyf',
  depend_files: ['lapack_signatures.inc', routine_table],
  command: [fypp, '--no-folding', '@INPUT@', '@OUTPUT@'],
)
# Declares that the module needs no GIL. The option is from NumPy 2.1, the first to run without one.
without_gil = py.get_variable('Py_GIL_DISABLED', 0) == 1 ? ['--freethreading-compatible'] : []
wrappers = custom_target(
  input: signatures,
  output: '_coremodule.c',
  command: [py, '-m', 'numpy.f2py', '@INPUT@', '--quiet', without_gil, '--build-dir', '@OUTDIR@'],
)

sources = [files('calls.f90', 'lapack_errors.c', 'watch.c')]
sources += custom_target(
  input: 'forwarders.fypp',
  output: 'forwarders.c',
  command: [render, with_tables, '--no-folding', '@INPUT@', '@OUTPUT@'],
  depend_files: tables,
  env: no_bytecode,
)
foreach name, precisions : {
  'bindings': every, 'exchange': once, 'precise_bindings': double, 'rank_bindings': every,
  'truncated_bindings': every,
}
  foreach p : precisions
    sources += custom_target(
      input: name + '.fypp',
      output: f'@name@_@p@.f90',
      command: [render, with_tables, f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
      depend_files: [includes, tables, 'call_arguments.inc'],
      env: no_bytecode,
    )
  endforeach
endforeach
bindings = static_library(
  'bindings',
  sources,
  fortran_args: fortran_flags,
  c_args: c_flags,
  link_with: [adapters, core, runtime],
  dependencies: py.dependency(),
  pic: true,
)

# The extension exports one name, so that its BLAS, XERBLA and OpenMP meet nobody else's.
if windows
  # PyMODINIT_FUNC does that here. Python does not search PATH, and would miss gfortran's DLLs.
  link_flags = ['-static']
elif macos
  link_flags = ['-Wl,-exported_symbol,_PyInit__core']
else
  link_flags = ['-Wl,--version-script=' + meson.current_source_dir() / 'exports.map']
endif
py.extension_module(
  '_core',
  [wrappers, fortranobject],
  c_args: ['-I' + numpy_paths[0], '-I' + numpy_paths[1], '-Wno-misleading-indentation'],  # f2py's.
  link_with: bindings,
  link_args: link_flags,
  link_language: 'fortran',
  dependencies: system,
  install: true,
  subdir: 'pysvd',
)
