templates += {'drivers': {
  'augmented_system': double,
  'batch': every,
  'bidiagonal_form': every,
  'bidiagonal_input': every,
  'bounds': every,
  'dense': every,
  'doubtful_rank': double,
  'equilibrated_qr': double,
  'factored_svd': double,
  'lanes': every,
  'least_squares': double,
  'signs': every,
}}
