"""What Fortran and Python must agree on, written once.

Python imports these modules, and fypp imports them too, to render the Fortran. It does so before
there is a package, so each stands alone and needs only the standard library.
"""
