templates += {'drivers': {
  'augmented_system': double,
  'batch': every,
  'bidiagonal_form': every,
  'bidiagonal_input': every,
  'bounds': every,
  'dense': every,
  'lanes': every,
  'least_squares': double,
  'signs': every,
}}
