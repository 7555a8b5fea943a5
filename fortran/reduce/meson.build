templates += {'reduce': {
  'band': every,
  'bidiagonal_panel': every,
  'bidiagonalize': every,
  'bulge_chase': every,
  'householder': every,
  'pivoted_qr': every,
  'qr': every,
  'reflector_blocks': every,
  'tall_qr': every,
}}
