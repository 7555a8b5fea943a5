templates += {'lstsq': {
  'augmented_system': double,
  'equilibrated_qr': double,
  'fit_values': double,
  'least_squares': double,
}}
