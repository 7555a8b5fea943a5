project(
  'pysvd-fortran',
  'c', 'fortran',
  version: '0.2.0',
  license: 'BSD-3-Clause',
  meson_version: '>=1.8',
  default_options: ['buildtype=release', 'c_std=c11', 'b_ndebug=if-release'],
)

if get_option('python')
  py = import('python').find_installation(pure: false)
  install_subdir(
    'pysvd',
    install_dir: py.get_install_dir(),
    exclude_directories: ['__pycache__'],
    install_tag: 'python-runtime',
  )
endif
subdir('fortran')
