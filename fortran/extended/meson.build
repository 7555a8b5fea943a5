# Arithmetic in more than the working precision.
