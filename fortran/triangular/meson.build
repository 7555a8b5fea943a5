templates += {'triangular': {
  'estimators': every,
  'gram_schmidt': every,
  'lower_form': every,
  'measures': every,
  'qr_step': every,
  'revealing': every,
  'splitting': every,
  'substitution': every,
}}
