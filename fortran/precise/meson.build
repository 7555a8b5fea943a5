templates += {'precise': {
  'correction': double,
  'digit_products': double,
  'digits': double,
  'enclosure': double,
  'modular_rank': double,
  'quad_bisection': ['d'],
  'quad_jacobi': double,
  'quad_reduction': double,
  'quad_values': double,
  'refinement': double,
}}
