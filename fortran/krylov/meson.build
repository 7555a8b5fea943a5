templates += {'krylov': {
  'block_basis': every,
  'discarded': every,
  'forecast': once,
  'ritz_residuals': every,
  'ritz_values': once,
  'tiles': every,
  'truncation': once,
}}
