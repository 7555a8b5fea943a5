templates += {'jacobi': {
  'diagonal_error': every,
  'one_sided': every,
  'pair_choice': every,
  'scaled_columns': every,
  'two_sided_jacobi': every,
}}
