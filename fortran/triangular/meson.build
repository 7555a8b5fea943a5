# Triangular QR iteration and the rank-revealing factorisations.
templates += {
  'triangular/estimators': every,
  'triangular/givens': every,
  'triangular/gram_schmidt': every,
  'triangular/lower_form': every,
  'triangular/measures': every,
  'triangular/qr_step': every,
  'triangular/rank_decision': every,
  'triangular/rrqr': every,
  'triangular/splitting': every,
  'triangular/subspace_bounds': every,
  'triangular/substitution': every,
  'triangular/triangular_qr': every,
  'triangular/two_sided': every,
  'triangular/updating': every,
}
binding_templates += {'python/triangular_bindings': every}
