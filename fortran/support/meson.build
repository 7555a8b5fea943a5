templates += {'support': {
  'blas': every,
  'block_products': every,
  'givens': every,
  'input': every,
  'input_products': every,
  'permute': every,
  'products': every,
  'rotation': real,
  'scaling': every,
  'scatter': once,
  'sorting': real,
  'storage': every,
}}
