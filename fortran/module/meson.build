sources = [files('pysvd.f90')]
foreach name, precisions : {'method_names': once, 'modern': every, 'modern_truncated': every}
  foreach p : precisions
    sources += custom_target(
      input: name + '.fypp',
      output: f'@name@_@p@.f90',
      command: [render, with_tables, f'-DPRECISION="@p@"', '@INPUT@', '@OUTPUT@'],
      depend_files: [includes, tables],
      env: no_bytecode,
    )
  endforeach
endforeach
public_module = static_library(
  'public_module',
  sources,
  fortran_args: fortran_flags,
  link_with: [core, runtime],
  pic: true,
)
