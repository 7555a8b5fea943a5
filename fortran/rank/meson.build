templates += {'rank': {
  'lower_form': every,
  'rank_decision': every,
  'rrqr': every,
  'subspace_bounds': every,
  'two_sided': every,
  'updating': every,
}}
