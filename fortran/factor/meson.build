templates += {'factor': {
  'cholesky_qr': every,
  'q_products': double,
  'tall_factor': every,
  'tall_qr': every,
}}
