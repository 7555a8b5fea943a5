sources = files('caller.f90', 'conventions.f90', 'pysvd.f90', 'requests.f90', 'traps.c')
foreach name : ['arrays', 'bdsqr', 'estimates', 'gejsv', 'gesvd', 'gesvdq', 'gesvj', 'modern', 'range']
  foreach p : every
    sources += custom_target(
      input: name + '.fypp',
      output: f'@name@_@p@.f90',
      command: [render, f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
      depend_files: includes,
    )
  endforeach
endforeach
libm = meson.get_compiler('c').find_library('m', required: false)
adapters = static_library(
  'adapters',
  sources,
  fortran_args: [fortran_flags, '-Wno-unused-dummy-argument'],  # LAPACK's workspace is not needed.
  c_args: c_flags,
  link_with: [core, support],
  dependencies: [openmp, libm],
  pic: true,
)
routine_table = files('routines.inc')

if get_option('python')
  subdir_done()
endif

lapack = []
lapack_flags = []
foreach name : get_option('lapack')
  lapack += fc.find_library(name)
  lapack_flags += '-l' + name
endforeach

custom_target(
  input: 'header.fypp',
  output: 'pysvd.h',
  command: [fypp, '--no-folding', '@INPUT@', '@OUTPUT@'],
  depend_files: routine_table,
  install: true,
  install_dir: get_option('includedir'),
)
custom_target(
  output: 'pysvd.mod',
  command: ['cp', adapters.full_path() + '.p/pysvd.mod', '@OUTPUT@'],
  depends: adapters,
  install: true,
  install_dir: get_option('includedir'),
)

# Each library holds the whole core, so that either can be linked, preloaded or copied alone.
libraries = {
  'pysvd': ['pysvd_', 'An accurate and fast SVD for Fortran and C'],
  'pysvd_lapack': ['', 'LAPACK, with its SVD routines replaced by those of pysvd'],
}
foreach name, details : libraries
  name_routines = [fypp, '--no-folding', '-DPREFIX="@0@"'.format(details[0]), '@INPUT@', '@OUTPUT@']
  names = custom_target(
    input: 'names.fypp',
    output: name + '_names.c',
    command: name_routines,
    depend_files: routine_table,
  )
  exports = custom_target(
    input: 'exports.fypp',
    output: name + '.map',
    command: name_routines,
    depend_files: routine_table,
  )
  shared_library(
    name,
    [names, 'no_watcher.c'],
    c_args: c_flags,
    link_whole: adapters,
    link_args: host_machine.system() == 'linux' ? ['-Wl,--version-script=' + exports.full_path()] : [],
    link_depends: exports,
    link_language: 'fortran',
    dependencies: [openmp, lapack],
    version: meson.project_version(),
    soversion: 0,
    install: true,
  )
  static_library(name, [names, 'no_watcher.c'], c_args: c_flags, link_whole: adapters, install: true)
  import('pkgconfig').generate(
    name: name,
    description: details[1],
    libraries: ['-L${libdir}', '-l' + name, lapack_flags],
    libraries_private: ['-lgfortran', '-lgomp', '-lpthread', '-ldl', '-lm'],
  )
endforeach
