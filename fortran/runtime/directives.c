/* What gfortran's OpenMP directives call, so that its loops run on our crew and not on libgomp.

   A team of n threads becomes n parts, which may run in any order, even one after another. So there
   can be no barrier, and none is defined: `parallel do` with a static schedule is all that links.
   These names are hidden, and the static libraries rename them, so a program's own OpenMP never
   meets them. */
#include "crew.h"

#include <pthread.h>

#pragma GCC visibility push(hidden)
void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags);
int omp_get_thread_num(void);
int omp_get_num_threads(void);
void GOMP_atomic_start(void);
void GOMP_atomic_end(void);
void GOMP_critical_start(void);
void GOMP_critical_end(void);
#pragma GCC visibility pop

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags)
{
    (void)flags;
    pysvd_run_parts(body, data, threads > 0 ? (int)threads : 1);
}

int omp_get_thread_num(void)
{
    return pysvd_part();
}

int omp_get_num_threads(void)
{
    return pysvd_parts();
}

/* These enclose the end of a reduction, which every part reaches, even the only one. */
void GOMP_atomic_start(void)
{
    if (pysvd_parts() > 1)
        GOMP_critical_start();
}

void GOMP_atomic_end(void)
{
    if (pysvd_parts() > 1)
        GOMP_critical_end();
}

void GOMP_critical_start(void)
{
    pthread_mutex_lock(&lock);
}

void GOMP_critical_end(void)
{
    pthread_mutex_unlock(&lock);
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    (void)pthread_atfork(GOMP_critical_start, GOMP_critical_end, GOMP_critical_end);
}
