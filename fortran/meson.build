fc = meson.get_compiler('fortran')
if fc.get_id() != 'gcc' or fc.version().version_compare('<11')
  error('pysvd needs gfortran 11 or later.')
endif
openmp = [dependency('openmp', language: 'fortran'), dependency('threads'), dependency('dl')]
fypp = find_program('fypp')

fortran_flags = [
  '-std=f2018',
  '-frecursive',  # Keeps large local arrays off static storage, which threads would share.
  '-fno-trapping-math',  # Lets comparisons vectorise; no result changes.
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
if get_option('checks')
  fortran_flags += ['-fcheck=bounds,do,mem,pointer', '-finit-real=nan', '-finit-derived', '-g']
  fortran_flags += ['-fsanitize=signed-integer-overflow', '-fsanitize-undefined-trap-on-error']
endif

# The kernels are built for each of these, in the order of the tables in support/tuning.f90.
levels = {'baseline': []}
if host_machine.cpu_family() == 'x86_64'
  levels += {
    'v3': ['-march=x86-64-v3'],
    'v4': ['-march=x86-64-v4', '-mprefer-vector-width=512'],
  }
  c_flags += '-DPYSVD_X86_LEVELS'
endif
level_names = []
foreach level, flags : levels
  level_names += level
endforeach

# Each template, with the precisions in which it is rendered.
every = ['s', 'd', 'c', 'z']
real = ['s', 'd']
kernel_templates = {
  'fused_products': every,
  'inner_product': every,
  'jacobi_lanes': every,
  'loewner_weights': ['d'],
  'measure_entries': every,
  'mix_pair': every,
  'reflect_and_measure': every,
  'reflect_columns': every,
  'reflect_rows': every,
  'rotate_pair': every,
  'rotate_strip': real,
  'secular_sums': ['d'],
  'secular_vector': real,
  'sturm_counts': ['d'],
}
templates = {
  'support/blas': every,
  'support/permute': every,
  'support/products': every,
  'support/scaling': every,
  'support/sorting': real,
  'support/storage': every,

  'reduce/band': every,
  'reduce/bidiagonal_panel': every,
  'reduce/bidiagonalize': every,
  'reduce/bulge_chase': every,
  'reduce/householder': every,
  'reduce/pivoted_qr': every,
  'reduce/qr': every,
  'reduce/reflector_blocks': every,
  'reduce/tall_qr': every,

  'bidiagonal/bidiagonal_qr': real,
  'bidiagonal/bidiagonal_update': every,
  'bidiagonal/bisection': real,
  'bidiagonal/convergence': real,
  'bidiagonal/divide_conquer': real,
  'bidiagonal/dqds': ['d'],
  'bidiagonal/fold': every,
  'bidiagonal/merge': real,
  'bidiagonal/qr_iteration': real,
  'bidiagonal/reduced_svd': every,
  'bidiagonal/rotated_vectors': real,
  'bidiagonal/rotation': real,
  'bidiagonal/secular': ['d'],
  'bidiagonal/solver': real,
  'bidiagonal/sturm': ['d'],
  'bidiagonal/sweeps': real,
  'bidiagonal/two_by_two': real,

  'jacobi/kogbetliantz': every,
  'jacobi/one_sided': every,
  'jacobi/preconditioned': every,
  'jacobi/scaled_columns': every,

  'drivers/automatic': every,
  'drivers/batch': every,
  'drivers/bidiagonal_form': every,
  'drivers/bidiagonal_input': every,
  'drivers/bounds': every,
  'drivers/dense': every,
  'drivers/general_input': every,
  'drivers/input': every,
  'drivers/lanes': every,
  'drivers/methods': every,
  'drivers/signs': every,
}
binding_templates = {'python/bindings': every}
subdir('triangular')
subdir('extended')

render = [
  fypp, '--line-length=120', '-I', meson.current_source_dir() / 'support',
  '-DLEVELS="@0@".split()'.format(' '.join(level_names)),
]
includes = files('support/prelude.inc', 'kernels/dot.inc', 'bidiagonal/annihilate.inc')

support = static_library(
  'support',
  files(
    'support/control.f90', 'support/kinds.F90', 'support/options.f90', 'support/platform.c',
    'support/platform.f90', 'support/reserve.c', 'support/resources.f90', 'support/status.f90',
    'support/thread_pool.c', 'support/threads.f90', 'support/tuning.f90',
  ),
  fortran_args: fortran_flags,
  c_args: [c_flags, '-fopenmp'],
  dependencies: openmp,
  pic: true,
)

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
    fortran_args: [fortran_flags, flags, '-fopenmp-simd'],
    link_with: support,
    pic: true,
  )
endforeach

sources = []
foreach name, precisions : templates
  foreach p : precisions
    sources += custom_target(
      input: name + '.fypp',
      output: name.split('/')[1] + f'_@p@.f90',
      command: [render, f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
      depend_files: includes,
    )
  endforeach
endforeach
core = static_library(
  'core',
  sources,
  fortran_args: fortran_flags,
  link_with: [support, kernels],
  dependencies: openmp,
  pic: true,
)
