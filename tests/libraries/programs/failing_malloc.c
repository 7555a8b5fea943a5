/* Makes each allocation of the library fail in turn. The call must then say so, or be right. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <math.h>
#include <pysvd.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { rows = 140, columns = 44, length = 6 * rows * rows };

void *__libc_malloc(size_t);
static atomic_int armed, countdown;

void *malloc(size_t bytes)
{
    Dl_info caller;

    if (armed && dladdr(__builtin_return_address(0), &caller) &&
        strstr(caller.dli_fname, "libpysvd.so") && countdown-- == 0)
        return NULL;
    return __libc_malloc(bytes);
}

static int run(int routine, double *s)
{
    static double a[rows * columns], u[rows * rows], v[rows * rows], work[length], rwork[rows];
    static int iwork[8 * rows];
    const int m = rows, n = columns, lwork = length, liwork = 8 * rows, zero = 0;
    const int two = 2;
    const double rcond = -1, low = 0, high = 1e9;
    int info, rank;

    srand(1);
    for (int i = 0; i < m * n; i++)
        a[i] = rand() / (double)RAND_MAX;
    memcpy(s, a + n, n * sizeof *s);
    if (routine == 0)
        pysvd_dgesvd("O", "A", &m, &n, a, &m, s, u, &m, v, &m, work, &lwork, &info);
    else if (routine == 1)
        pysvd_dgesdd("S", &n, &m, a, &n, s, u, &m, v, &m, work, &lwork, iwork, &info);
    else if (routine == 2)
        pysvd_dgesdd("N", &n, &n, a, &n, s, u, &m, v, &m, work, &lwork, iwork, &info);
    else if (routine == 3)
        pysvd_dgesvdq("E", "P", "N", "A", "A", &m, &n, a, &m, s, u, &m, v, &m, &rank, iwork, &liwork,
                      work, &lwork, rwork, &m, &info);
    else if (routine == 4)
        pysvd_dgesvj("G", "U", "V", &m, &n, a, &m, s, &zero, v, &m, work, &lwork, &info);
    else if (routine == 5)
        pysvd_dgejsv("G", "F", "V", "N", "N", "N", &m, &n, a, &m, s, u, &m, v, &m, work, &lwork, iwork,
                     &info);
    else if (routine == 6)
        pysvd_dbdsqr("U", &n, &n, &n, &zero, s, a, v, &m, u, &m, u, &m, work, &info);
    else if (routine == 7)
        pysvd_dbdsqr("U", &n, &zero, &zero, &zero, s, a, v, &m, u, &m, u, &m, work, &info);
    else if (routine == 8)
        pysvd_dgesvdx("V", "V", "V", &m, &n, a, &m, &low, &high, &zero, &zero, &rank, s, u, &m, v, &m,
                      work, &lwork, iwork, &info);
    else if (routine == 9) {
        pysvd_dsvdc(a, &m, &m, &n, s, rwork, u, &m, v, &m, work, &(int){21}, &info);
        info = info == n && isnan(s[0]) ? PYSVD_MEMORY_ERROR : info;
    } else if (routine == 10) {
        memcpy(u, a, 2 * m * sizeof *a);
        pysvd_dgelss(&n, &m, &two, a, &n, u, &m, s, &rcond, &rank, work, &lwork, &info);
    } else {
        /* One column is repeated, and another all but, so that the rank must be settled. */
        memcpy(u, a, 2 * m * sizeof *a);
        for (int i = 0; i < m; i++) {
            a[i] = a[i + m];
            a[i + 2 * m] = a[i + m] + 1e-14 * a[i + 2 * m];
        }
        pysvd_dgelsd(&m, &n, &two, a, &m, u, &m, s, &rcond, &rank, work, &lwork, iwork, &info);
    }
    return info;
}

int main(void)
{
    for (int routine = 0; routine < 12; routine++) {
        double expected[columns], s[columns];
        int refusals = 0;

        if (run(routine, expected) != 0)
            return EXIT_FAILURE;
        for (int turn = 0; turn == 0 || countdown < 0; turn++) {
            int info;

            countdown = turn;
            armed = 1;
            info = run(routine, s);
            armed = 0;
            refusals += info == PYSVD_MEMORY_ERROR;
            for (int i = 0; i < columns && info != PYSVD_MEMORY_ERROR; i++)
                if (info != 0 || !(fabs(s[i] - expected[i]) < 1e-12 * expected[0]))
                    return printf("routine %d, allocation %d: INFO = %d\n", routine, turn, info), 1;
        }
        if (refusals == 0)
            return printf("routine %d never ran out of memory\n", routine), 1;
    }
    puts("passed");
    return EXIT_SUCCESS;
}
