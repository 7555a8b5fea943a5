/* A call seen from the BLAS. This program plays the kind that its argument names: it answers the
   library's search for thread controls, and has a dgemm that notes who calls it, and how. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <pthread.h>
#include <pysvd.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { order = 200, allowed = 3, meanwhile = 5 };

static const char *kind;
static pthread_t main_thread;
static atomic_int shared_count = allowed, changes, threaded_calls, calls_from_workers, is_large;
static _Thread_local int own_count;

static int is(const char *name) { return strcmp(kind, name) == 0; }
static int get_count(void) { return own_count ? own_count : shared_count; }
static void set_shared_count(int count) { shared_count = count; changes++; }
static int layer(void) { return is("openmp") ? 2 : 1; }
static int in_parallel(void) { return 0; }
static int is_single(void) { return own_count == 1; }
static int set_single(int single) { return own_count = single, 0; }

static int exchange_own_count(int count)
{
    int before = own_count;

    own_count = count;
    return before;
}

void *dlsym(void *scope, const char *name)
{
    const int is_openblas = is("pthreads") || is("changed") || is("openmp");
    const struct { int offered; const char *name; void *function; } symbols[] = {
        {is_openblas, "openblas_get_num_threads", get_count},
        {is_openblas, "openblas_set_num_threads", set_shared_count},
        {is_openblas, "openblas_get_parallel", layer},
        {is("openmp"), "omp_get_max_threads", get_count},
        {is("openmp"), "omp_set_num_threads", exchange_own_count},
        {is("openmp"), "omp_in_parallel", in_parallel},
        {is("mkl"), "MKL_Get_Max_Threads", get_count},
        {is("mkl"), "MKL_Set_Num_Threads", set_shared_count},
        {is("mkl"), "MKL_Set_Num_Threads_Local", exchange_own_count},
        {is("accelerate"), "BLASGetThreading", is_single},
        {is("accelerate"), "BLASSetThreading", set_single},
    };

    (void)scope;
    for (size_t i = 0; i < sizeof symbols / sizeof *symbols; i++)
        if (symbols[i].offered && strcmp(symbols[i].name, name) == 0)
            return symbols[i].function;
    return NULL;
}

void dgemm_(const char *op_a, const char *op_b, const int *m, const int *n, const int *k, const double *alpha,
            const double *a, const int *lda, const double *b, const int *ldb, const double *beta, double *c,
            const int *ldc)
{
    threaded_calls += get_count() > 1;
    if (!pthread_equal(pthread_self(), main_thread))
        calls_from_workers++;
    else if (is_large && !calls_from_workers && !is("unknown"))
        usleep(20000); /* The caller would not wait for a worker that is slow to come. */
    if (is_large && is("changed"))
        shared_count = meanwhile;
    for (int j = 0; j < *n; j++) {
        for (int i = 0; i < *m; i++) {
            double sum = 0;

            for (int l = 0; l < *k; l++)
                sum += a[*op_a == 'N' ? i + l * *lda : l + i * *lda] * b[*op_b == 'N' ? l + j * *ldb : j + l * *ldb];
            c[i + j * *ldc] = *alpha * sum + (*beta == 0 ? 0 : *beta * c[i + j * *ldc]);
        }
    }
}

static void require(int condition, const char *complaint)
{
    if (!condition) {
        puts(complaint);
        exit(EXIT_FAILURE);
    }
}

static void factor(int n)
{
    static double a[order * order], s[order], u[order * order], vt[order * order], work[5 * order];
    const int lwork = 5 * order;
    int info;

    for (int i = 0; i < n * n; i++)
        a[i] = rand();
    pysvd_dgesvd("A", "A", &n, &n, a, &n, s, u, &n, vt, &n, work, &lwork, &info);
    require(info == 0, "a call failed");
}

static int threads_in_process(void)
{
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    int count = 0;

    while (fgets(line, sizeof line, status))
        sscanf(line, "Threads: %d", &count);
    fclose(status);
    return count;
}

int main(int count, char **arguments)
{
    int before = threads_in_process();

    kind = arguments[count - 1];
    main_thread = pthread_self();
    setenv("OMP_NUM_THREADS", "3", 1);
    if (is("mkl") || is("openmp")) {
        shared_count = 7;
        own_count = allowed;
    }
    if (is("accelerate")) {
        setenv("OMP_NUM_THREADS", "7", 1);
        setenv("VECLIB_MAXIMUM_THREADS", "3", 1);
        set_single(1);
        factor(order);
        require(is_single() && threads_in_process() == before, "the choice of one thread was not kept");
        set_single(0);
    }
    factor(8);
    require(changes == 0 && threads_in_process() == before, "a small call touched the threads");
    threaded_calls = 0;
    is_large = 1;
    factor(order);
    require(threads_in_process() == before + allowed - 1, "the call had the wrong number of workers");
    if (is("unknown"))
        require(calls_from_workers == 0, "workers called a BLAS that may have threads of its own");
    else if (!is("changed"))
        require(threaded_calls == 0 && calls_from_workers > 0, "the call did not take the threads of the BLAS");
    require(get_count() == (is("changed") ? meanwhile : allowed), "the count is not what the program set");
    if (is("mkl") || is("openmp") || is("accelerate"))
        require(changes == 0, "the count of the whole process was changed");
    puts("passed");
    return EXIT_SUCCESS;
}
