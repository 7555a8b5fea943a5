/* On Windows, another thread sees OpenBLAS held to one thread during a large call, and not after. */
#include <pysvd.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>

enum { order = 300, allowed = 2 };

int openblas_get_num_threads(void);
void openblas_set_num_threads(int count);

static atomic_int seen;

static DWORD WINAPI watch(void *unused)
{
    (void)unused;
    while (openblas_get_num_threads() != 1)
        Sleep(1);
    return seen = 1;
}

int main(void)
{
    static double a[order * order], s[order], u[order * order], vt[order * order], work[5 * order];
    const int n = order, lwork = 5 * order;
    int info = 0;

    openblas_set_num_threads(allowed);
    CreateThread(NULL, 0, watch, NULL, 0, NULL);
    for (int call = 0; call < 50 && !seen && info == 0; call++) {
        for (int i = 0; i < n * n; i++)
            a[i] = rand();
        pysvd_dgesvd("A", "A", &n, &n, a, &n, s, u, &n, vt, &n, work, &lwork, &info);
    }
    if (info != 0 || !seen || openblas_get_num_threads() != allowed)
        return puts("the threads of OpenBLAS were not held and given back"), 1;
    puts("passed");
    return 0;
}
