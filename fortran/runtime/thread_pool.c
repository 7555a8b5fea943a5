/* One thread pool: a large call takes the BLAS's threads for itself, and then gives them back.

   OpenMP regions that alternate with a threaded BLAS fight over the cores. So the BLAS is held to
   one thread, and each of our threads calls it on its own part of the work. Concurrent calls share
   one hold, which the last of them to finish releases. */
#define _GNU_SOURCE
#include "reserve.h"

#include <dlfcn.h>
#include <omp.h>
#include <pthread.h>
#include <stddef.h>
#include <stdint.h>

void pysvd_find_blas(const char *user);
int pysvd_borrow_threads(void);
void pysvd_return_threads(int threads);

/* BLIS counts in 64 bits. An int argument is read from the low half of the same register. */
static int (*get_threads)(void);
static void (*set_threads)(int64_t);
static int blas_uses_openmp, searched;

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int holders, busy, allowed = 1;

static void search(void *scope)
{
    static const struct { const char *get, *set, *layer; } libraries[] = {
        {"scipy_openblas_get_num_threads", "scipy_openblas_set_num_threads",
         "scipy_openblas_get_parallel"},
        {"flexiblas_get_num_threads", "flexiblas_set_num_threads", NULL},
        {"openblas_get_num_threads", "openblas_set_num_threads", "openblas_get_parallel"},
        {"MKL_Get_Max_Threads", "MKL_Set_Num_Threads", NULL},
        {"bli_thread_get_num_threads", "bli_thread_set_num_threads", NULL},
    };
    enum { openblas_on_openmp = 2 };

    searched = 1;
    pysvd_find_buffers(scope);
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries && !set_threads; i++) {
        void *get = dlsym(scope, libraries[i].get), *set = dlsym(scope, libraries[i].set);
        void *layer = libraries[i].layer ? dlsym(scope, libraries[i].layer) : NULL;

        if (!get || !set)
            continue;
        get_threads = (int (*)(void))get;
        set_threads = (void (*)(int64_t))set;
        blas_uses_openmp = layer && ((int (*)(void))layer)() == openblas_on_openmp;
    }
}

/* Says that our BLAS is the one linked by the loaded library at the path `user`. Without this,
   it is the one that the program links. Small calls, which borrow nothing, get their buffer now. */
void pysvd_find_blas(const char *user)
{
    void *scope = dlopen(user, RTLD_LAZY | RTLD_NOLOAD);

    pthread_mutex_lock(&lock);
    if (scope && !searched)
        search(scope);
    (void)pysvd_reserve_buffers(busy, 1);
    pthread_mutex_unlock(&lock);
}

/* Returns how many threads to use, which is none if there is no memory for one. A BLAS on OpenMP
   shares our pool and needs no hold. One whose threads cannot be set keeps them, and we stay
   serial. */
int pysvd_borrow_threads(void)
{
    int threads;

    pthread_mutex_lock(&lock);
    if (!searched)
        search(RTLD_DEFAULT);
    if (holders++ == 0 && set_threads && !blas_uses_openmp) {
        allowed = get_threads();
        if (allowed > 1)
            set_threads(1);
    }
    threads = blas_uses_openmp ? omp_get_max_threads() : allowed;
    if (threads < 1 || omp_in_parallel())
        threads = 1;
    threads = pysvd_reserve_threads(pysvd_reserve_buffers(busy, threads));
    busy += threads;
    pthread_mutex_unlock(&lock);
    return threads;
}

void pysvd_return_threads(int threads)
{
    pthread_mutex_lock(&lock);
    busy -= threads;
    if (--holders == 0 && allowed > 1)
        set_threads(allowed);
    pthread_mutex_unlock(&lock);
}

/* A forked child inherits libgomp's list of threads but not the threads, and would wait for them
   for ever. Released before the fork, they are started anew on either side of it. */
static void before_fork(void)
{
    (void)omp_pause_resource_all(omp_pause_soft);
    pysvd_forget_threads();
    pthread_mutex_lock(&lock);
}

static void in_parent(void)
{
    pthread_mutex_unlock(&lock);
}

/* The threads that held the BLAS do not exist in the child. */
static void in_child(void)
{
    if (holders > 0 && allowed > 1)
        set_threads(allowed);
    holders = busy = 0;
    pthread_mutex_unlock(&lock);
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    (void)pthread_atfork(before_fork, in_parent, in_child);
}
