/* The SVD from C, with a workspace query as LAPACK has it.

       cc from_c.c $(pkg-config --cflags --libs pysvd) */
#include <pysvd.h>
#include <stdio.h>
#include <stdlib.h>

int main(void)
{
    const int m = 3, n = 2;
    double a[] = {3, 4, 0, 0, 5, 0}; /* By columns. */
    double s[2], u[3 * 2], vt[2 * 2], length, *work;
    int lwork = -1, info;

    pysvd_dgesvd("S", "S", &m, &n, a, &m, s, u, &m, vt, &n, &length, &lwork, &info);
    lwork = (int)length;
    if (info != 0 || !(work = malloc(sizeof *work * (size_t)lwork)))
        return EXIT_FAILURE;
    pysvd_dgesvd("S", "S", &m, &n, a, &m, s, u, &m, vt, &n, work, &lwork, &info);
    free(work);
    if (info != 0)
        return EXIT_FAILURE;

    printf("squares %.12g %.12g\n", s[0] * s[0], s[1] * s[1]);
    printf("a(2,1) %.12g\n", u[1] * s[0] * vt[0] + u[1 + m] * s[1] * vt[1]);
    return EXIT_SUCCESS;
}
