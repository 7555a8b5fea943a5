templates += {'krylov': {
  'block_basis': every,
  'discarded': every,
  'forecast': once,
  'ritz_values': once,
  'truncation': once,
}}
