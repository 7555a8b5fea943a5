templates += {'drivers': {
  'automatic': every,
  'batch': every,
  'bidiagonal_form': every,
  'bidiagonal_input': every,
  'blocks': every,
  'bounds': every,
  'dense': every,
  'dispatch': every,
  'lanes': every,
  'refined': every,
  'small_values': every,
  'truncated': every,
}}
