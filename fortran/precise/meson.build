templates += {'precise': {
  'quad_bisection': ['d'],
  'quad_jacobi': double,
  'quad_reduction': double,
  'quad_values': double,
}}
