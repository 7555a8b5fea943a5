fc = meson.get_compiler('fortran')
if fc.get_id() != 'gcc' or fc.version().version_compare('<11')
  error('pysvd needs gfortran 11 or later.')
endif
cc = meson.get_compiler('c')
if cc.get_argument_syntax() != 'gcc'
  error('pysvd needs gcc or clang for its C. On Windows, set CC=gcc to use the one beside gfortran.')
endif
if not fc.compiles('real(selected_real_kind(p=33, r=4000)) :: x = 0; end', name: 'quadruple precision')
  error('pysvd needs IEEE quadruple precision, which gfortran lacks on this processor.')
endif
windows = host_machine.system() == 'windows'
macos = host_machine.system() == 'darwin'
system = windows ? [] : [dependency('threads'), dependency('dl')]
fypp = find_program('fypp')

fortran_flags = [
  '-std=f2018',
  '-fopenmp',  # For its directives alone: runtime/directives.c takes the place of libgomp.
  '-frecursive',  # Keeps large local arrays off static storage, which threads would share.
  '-fno-trapping-math',  # Lets comparisons vectorise; no result changes.
  '-ffp-contract=off',  # Sums without error need each product rounded. Only the kernels may fuse.
  '-fno-semantic-interposition',  # Lets a module inline its own public routines.
  '-ffree-line-length-none',
]
c_flags = []
if get_option('strict')
  # Exact comparison of reals is deliberate here. The two warnings on uninitialised data fire on
  # gfortran's own descriptors of allocatable arrays; -Dchecks=true tests for the real thing.
  fortran_flags += [
    '-Wall', '-Wextra', '-Werror', '-Wimplicit-procedure', '-Wuse-without-only',
    '-Wno-compare-reals', '-Wno-maybe-uninitialized', '-Wno-uninitialized',
  ]
  c_flags += ['-Wall', '-Wextra', '-Werror', '-Wmissing-prototypes']
endif
if windows
  # A Windows thread starts with x87 rounding to 53 bits, and only some programs change that.
  fortran_flags += '-DWIDE_IS_QUADRUPLE'
endif
if get_option('checks')
  fortran_flags += ['-fcheck=bounds,do,mem,pointer', '-finit-real=nan', '-finit-derived', '-g']
  fortran_flags += ['-fsanitize=signed-integer-overflow', '-fsanitize-undefined-trap-on-error']
endif

# The kernels are built for each of these, in the order of the tables in runtime/tuning.fypp.
levels = {'baseline': []}
# On Windows, gcc spills wide vectors with aligned moves to a stack that it has not aligned.
spills = windows ? ['-Wa,-muse-unaligned-vector-move'] : []
if host_machine.cpu_family() == 'x86_64' and (not windows or fc.has_multi_arguments(spills))
  levels += {
    'v3': ['-march=x86-64-v3', spills],
    'v4': ['-march=x86-64-v4', '-mprefer-vector-width=512', spills],
  }
  c_flags += '-DPYSVD_X86_LEVELS'
endif
level_names = []
foreach level, flags : levels
  level_names += level
endforeach

# Each folder lists its templates, with the precisions in which they are rendered.
every = ['s', 'd', 'c', 'z']
real = ['s', 'd']
double = ['d', 'z']
once = ['d']
templates = {}

# A folder uses only those before it. tools/check_layers.py reads this list, and enforces that.
layers = [
  'runtime', 'kernels', 'support', 'policy', 'reduce', 'factor', 'bidiagonal', 'signs', 'jacobi',
  'triangular', 'krylov', 'methods', 'precise', 'drivers', 'rank', 'lstsq',
]
faces = ['lapack', 'module', 'python']  # These do not use one another.
foreach folder : layers
  subdir(folder)
endforeach

table_folder = meson.project_source_root() / 'pysvd' / '_tables'
render = [
  fypp, '--line-length=120', '-I', meson.current_source_dir() / 'include', '-M', table_folder,
  '-DLEVELS="@0@".split()'.format(' '.join(level_names)),
]
includes = files(
  'include/annihilate.inc', 'include/prelude.inc', 'include/records.inc', 'include/two_sum.inc',
  'kernels/short_columns.inc', 'kernels/turn.inc',
)
tables = []
with_tables = []
foreach name : ['borrowed', 'methods', 'records', 'thresholds']
  tables += files(table_folder / name + '.py')
  with_tables += ['-m', name]
endforeach
no_bytecode = {'PYTHONDONTWRITEBYTECODE': '1'}
# Only these see the tables, so that a change in one does not rebuild all the rest.
table_readers = ['runtime', 'blas', 'limits', 'dispatch', 'usual_work']

rendered = {}
foreach folder, listed : templates
  sources = []
  foreach name, precisions : listed
    reads_tables = folder in table_readers or name in table_readers
    foreach p : precisions
      sources += custom_target(
        input: folder / name + '.fypp',
        output: f'@name@_@p@.f90',
        command: [render, reads_tables ? with_tables : [], f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
        depend_files: [includes, reads_tables ? tables : []],
        env: no_bytecode,
      )
    endforeach
  endforeach
  rendered += {folder: sources}
endforeach

runtime = static_library(
  'runtime',
  rendered['runtime'],
  files(
    'runtime/caller.f90', 'runtime/kinds.F90', 'runtime/platform.f90', 'runtime/resources.f90',
    'runtime/threads.f90',
  ),
  runtime_in_c,
  fortran_args: fortran_flags,
  c_args: c_flags,
  dependencies: [system, cc.find_library('m', required: false)],
  pic: true,
)

# Newer compilers leave a running sum unfused in some loops and not in others, so that its bits
# would depend on how the matrix is stored.
always_fused = '--param=avoid-fma-max-bits=0'
kernels = []
foreach level, flags : levels
  sources = []
  foreach name, precisions : kernel_templates
    foreach p : precisions
      sources += custom_target(
        input: 'kernels' / name + '.fypp',
        output: f'@name@_@level@_@p@.f90',
        command: [render, f'-DPRECISION="@p@"', f'-DISA="@level@"', '@INPUT@', '@OUTPUT@'],
        depend_files: includes,
      )
    endforeach
  endforeach
  kernels += static_library(
    f'kernels_@level@',
    sources,
    fortran_args: [fortran_flags, '-ffp-contract=fast', flags, always_fused],
    link_with: runtime,
    pic: true,
  )
endforeach

sources = []
foreach folder, listed : rendered
  sources += folder == 'runtime' ? [] : listed
endforeach
core = static_library(
  'core',
  sources,
  fortran_args: fortran_flags,
  link_with: [runtime, kernels],
  pic: true,
)

subdir('lapack')
subdir('module')
if get_option('python')
  subdir('python')
else
  subdir('libraries')
endif
