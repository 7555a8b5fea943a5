/* A call leaves the floating-point flags as it found them, whatever it raises meanwhile. */
#include <fenv.h>
#include <pysvd.h>
#include <stdio.h>

int main(void)
{
    const int n = 3, lwork = 100, states[] = {0, FE_DIVBYZERO, FE_OVERFLOW, FE_INEXACT | FE_INVALID};

    for (int i = 0; i < 4; i++) {
        double a[] = {1e300, 2, 3e-300, 4e300, 5, 6, 7e-310, 0, 1e-320}, s[3], u[9], v[9], work[100];
        int iwork[20], info;

        feclearexcept(FE_ALL_EXCEPT);
        feraiseexcept(states[i]);
        int before = fetestexcept(FE_ALL_EXCEPT);
        pysvd_dgejsv("G", "U", "V", "N", "N", "N", &n, &n, a, &n, s, u, &n, v, &n, work, &lwork, iwork, &info);
        pysvd_dbdsqr("U", &n, &(int){0}, &(int){0}, &(int){0}, s, u, v, &n, v, &n, v, &n, work, &info);
        if (info != 0 || fetestexcept(FE_ALL_EXCEPT) != before)
            return puts("the flags changed"), 1;
    }
    puts("passed");
    return 0;
}
