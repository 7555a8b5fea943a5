templates += {'support': {
  'blas': every,
  'givens': every,
  'input': every,
  'permute': every,
  'products': every,
  'rotation': real,
  'scaling': every,
  'sorting': real,
  'storage': every,
}}
