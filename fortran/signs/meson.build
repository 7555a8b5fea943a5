templates += {'signs': {
  'householder_signs': every,
  'lane_signs': every,
  'largest_entry': every,
  'sign_guide': every,
  'transposed_solve': every,
}}
