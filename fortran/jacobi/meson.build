templates += {'jacobi': {
  'one_sided': every,
  'scaled_columns': every,
  'two_sided_jacobi': every,
}}
