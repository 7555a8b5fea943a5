# Arithmetic in more than the working precision. Single precision is promoted before it gets here.
double = ['d', 'z']
kernel_templates += {'doubled_residuals': double}
templates += {
  'extended/least_squares': double,
  'extended/quad_bisection': ['d'],
  'extended/quad_jacobi': double,
  'extended/quad_reduction': double,
  'extended/quad_values': double,
}
binding_templates += {'python/extended_bindings': double}
