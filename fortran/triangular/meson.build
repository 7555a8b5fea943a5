# Triangular QR iteration and the rank-revealing factorisations.
