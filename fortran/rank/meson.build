templates += {'rank': {
  'mathias_stewart': every,
  'rank_decision': every,
  'rrqr': every,
  'subspace_bounds': every,
  'two_sided': every,
  'updating': every,
}}
