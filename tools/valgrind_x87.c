/* To preload under valgrind, which gives x87 registers only the range of a double. OpenBLAS's
   norms and libquadmath's square root count on the full range, so these take their places. */
#include <math.h>
#include <quadmath.h>
#include <stddef.h>
#include <valgrind/valgrind.h>

#define IN_PLACE_OF(name) I_REPLACE_SONAME_FNNAME_ZU(libscipyZuopenblasZa, name)

static double norm(int n, const double *x, ptrdiff_t step, int parts)
{
    double total = 0;

    for (ptrdiff_t i = 0; i < n; i++)
        for (int part = 0; part < parts; part++)
            total = hypot(total, x[parts * i * step + part]);
    return total;
}

double IN_PLACE_OF(scipy_dnrm2_)(const int *n, const double *x, const int *step)
{
    return norm(*n, x, *step, 1);
}

double IN_PLACE_OF(scipy_dznrm2_)(const int *n, const double *x, const int *step)
{
    return norm(*n, x, *step, 2);
}

__float128 I_REPLACE_SONAME_FNNAME_ZU(libquadmathZa, sqrtq)(__float128 x)
{
    if (!(x > 0) || isinfq(x))
        return sqrt((double)x);
    int half = ilogbq(x) / 2;
    __float128 reduced = scalbnq(x, -2 * half), root = sqrt((double)reduced);

    for (int step = 0; step < 2; step++)
        root = (root + reduced / root) / 2;
    return scalbnq(root, half);
}
