templates += {'lstsq': {
  'augmented_system': double,
  'doubled_products': double,
  'equilibrated_qr': double,
  'fit_values': double,
  'least_squares': double,
  'seminormal': double,
}}
