templates += {'support': {
  'blas': every,
  'equilibration': every,
  'evenness': every,
  'givens': every,
  'input': every,
  'permute': every,
  'products': every,
  'rotation': real,
  'scaling': every,
  'scatter': once,
  'sorting': real,
  'storage': every,
}}
