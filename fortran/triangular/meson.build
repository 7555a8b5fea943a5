templates += {'triangular': {
  'estimators': every,
  'gram_schmidt': every,
  'measures': every,
  'qr_step': every,
  'splitting': every,
  'substitution': every,
}}
