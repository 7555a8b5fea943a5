templates += {'methods': {
  'automatic': every,
  'classical': every,
  'dispatch': every,
  'extreme_values': every,
  'jacobi': every,
  'kogbetliantz': every,
  'pivoted_classical': every,
  'preconditioned_jacobi': every,
  'subsets': every,
  'triangular_qr': every,
  'usual_work': once,
}}
