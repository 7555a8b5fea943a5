# The stand-alone libraries: LAPACK's entry points and `use pysvd`, with a header and names for them.
lapack = []
lapack_flags = []
foreach name : get_option('lapack')
  lapack += fc.find_library(name)
  lapack_flags += '-l' + name
endforeach
if not fc.links('call dgeqrt3; end', dependencies: lapack, name: 'LAPACK 3.4')
  error('pysvd needs LAPACK 3.4 or later. That of macOS is older: use OpenBLAS, with LAPACK=openblas.')
endif

# What an archive needs beside LAPACK.
runtime_flags = ['-lgfortran', windows ? [] : ['-lpthread', '-ldl'], '-lm']
if windows or (macos and host_machine.cpu_family() == 'aarch64')
  runtime_flags += '-lquadmath'
endif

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
  command: ['cp', public_module.full_path() + '.p/pysvd.mod', '@OUTPUT@'],
  depends: public_module,
  install: true,
  install_dir: get_option('includedir'),
)

# In an archive, the names in runtime/directives.c would capture the program's own OpenMP.
objcopy = find_program(macos ? 'llvm-objcopy' : 'objcopy', 'llvm-objcopy', required: false)
mark = cc.symbols_have_underscore_prefix() ? '_' : ''
renamings = []
foreach name : [
  'GOMP_parallel', 'GOMP_atomic_start', 'GOMP_atomic_end', 'GOMP_critical_start', 'GOMP_critical_end',
  'omp_get_thread_num', 'omp_get_num_threads',
]
  renamings += f'--redefine-sym=@mark@@name@=@mark@pysvd_@name@'
endforeach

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
    output: name + (windows ? '.def' : '.map'),
    command: [name_routines, '-DSYSTEM="@0@"'.format(host_machine.system())],
    depend_files: routine_table,
  )
  if windows
    only_exports = exports.full_path()
  else
    only_exports = (macos ? '-Wl,-exported_symbols_list,' : '-Wl,--version-script=') + exports.full_path()
  endif
  shared_library(
    name,
    [names, '../runtime/no_watcher.c'],
    c_args: c_flags,
    link_whole: [adapters, public_module],
    link_args: only_exports,
    link_depends: exports,
    link_language: 'fortran',
    dependencies: [system, lapack],
    version: meson.project_version(),
    soversion: 0,
    install: true,
  )
  if objcopy.found()
    static_library(
      name,
      [names, '../runtime/no_watcher.c'],
      c_args: c_flags,
      link_whole: [adapters, public_module],
      install: true,
    )
    installed = get_option('prefix') / get_option('libdir') / f'lib@name@.a'
    meson.add_install_script('sh', '-c', '"$@" "$DESTDIR$0"', installed, objcopy.full_path(), renamings)
  endif
  import('pkgconfig').generate(
    name: name,
    description: details[1],
    libraries: ['-L${libdir}', '-l' + name, lapack_flags],
    libraries_private: runtime_flags,
  )
endforeach
