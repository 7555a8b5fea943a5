/* What gfortran's OpenMP directives call, so that its loops run on our crew and not on libgomp.

   A team of n threads becomes n parts, which may run in any order, even one after another. So there
   can be no barrier, and none is defined: `parallel do` with a static schedule is all that links.
   No shared library exports these names, and the static ones rename them, so a program's own OpenMP
   never meets them. */
#include "crew.h"
#include "system.h"

void GOMP_parallel(void (*body)(void *), void *data, unsigned threads, unsigned flags);
int omp_get_thread_num(void);
int omp_get_num_threads(void);
void GOMP_atomic_start(void);
void GOMP_atomic_end(void);
void GOMP_critical_start(void);
void GOMP_critical_end(void);

static pysvd_mutex lock = PYSVD_NEW_MUTEX;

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
    pysvd_lock(&lock);
}

void GOMP_critical_end(void)
{
    pysvd_unlock(&lock);
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    pysvd_at_fork(GOMP_critical_start, GOMP_critical_end, GOMP_critical_end);
}
