/* The one-pool rule, seen from the BLAS: this program plays the part of OpenBLAS's thread controls. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <pysvd.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>

enum { order = 300, allowed = 3 };

static atomic_int threads = allowed, changes, calls_while_threaded, calls_from_other_threads;
static pthread_t main_thread;

int openblas_get_parallel(void) { return 1; }
int openblas_get_num_threads(void) { return threads; }
void openblas_set_num_threads(int count) { threads = count; changes++; }

#define ARGUMENTS(p) p a, p b, p c, p d, p e, p f, p g, p h, p i, p j, p k, p l, p m
static void (*true_dgemm)(ARGUMENTS(void *), size_t, size_t);

void dgemm_(ARGUMENTS(void *))
{
    calls_while_threaded += threads > 1;
    calls_from_other_threads += !pthread_equal(pthread_self(), main_thread);
    true_dgemm(ARGUMENTS(), 1, 1);
}

static int factor(int n)
{
    static double a[order * order], s[order], u[order * order], vt[order * order], work[5 * order];
    const int lwork = 5 * order;
    int info;

    for (int i = 0; i < n * n; i++)
        a[i] = rand();
    pysvd_dgesvd("A", "A", &n, &n, a, &n, s, u, &n, vt, &n, work, &lwork, &info);
    return info;
}

int main(void)
{
    main_thread = pthread_self();
    *(void **)&true_dgemm = dlsym(RTLD_NEXT, "dgemm_");
    if (factor(8) != 0 || changes != 0)
        return puts("a small call touched the threads of the BLAS"), 1;
    calls_while_threaded = 0;
    if (factor(order) != 0 || calls_while_threaded != 0 || calls_from_other_threads == 0)
        return puts("a large call did not take the threads of the BLAS"), 1;
    if (threads != allowed)
        return puts("the threads were not given back"), 1;
    puts("passed");
    return EXIT_SUCCESS;
}
