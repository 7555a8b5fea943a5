/* A large call takes the BLAS's threads for itself, and then gives them back.

   Parallel loops that alternate with a threaded BLAS fight over the cores. So the BLAS is held to
   one thread, and each of our threads calls it on its own part of the work. MKL, Accelerate and a
   BLAS on OpenMP have a setting for each calling thread, so nobody else notices. The others have one
   for the process. Concurrent calls share a hold on that, which the last of them to finish releases. */
#include "crew.h"
#include "reserve.h"
#include "system.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>

/* As in resources.f90. */
struct loan {
    int threads; /* None, if there is no memory for one. */
    int for_blas; /* Whether they may call the BLAS at once. */
    int own_count; /* The calling thread's count in the BLAS, to be put back. */
    struct crew *crew;
};

void pysvd_find_blas(const char *user);
int pysvd_is_held_by_us(int64_t function);
int pysvd_get_blas_threads(void);
void pysvd_set_blas_threads(int threads);
void pysvd_borrow_threads(struct loan *loan, int wanted, struct watcher *watch);
void pysvd_return_threads(const struct loan *loan);

/* Accelerate has no count, but from macOS 15 a choice between one thread and as many as it likes. */
enum { accelerate_single_threaded = 1 };

/* BLIS counts in 64 bits. An int argument is read from the low half of the same register. */
static struct {
    enum { unknown, for_process, on_openmp, mkl, accelerate } count;
    int (*get)(void);
    void (*set)(int64_t);
    int (*exchange)(int);
} blas;

/* That of the BLAS or of the program, if there is one. We have none of our own. */
static struct {
    int (*get)(void), (*in_parallel)(void);
    void (*set)(int);
} openmp;

static pysvd_mutex lock = PYSVD_NEW_MUTEX;
static bool searched;
static int holders, busy, allowed;

/* A callback may call again, on a thread whose own count we hold. */
static _Thread_local int open_calls, allowed_here;

static void search(void *user)
{
    static const struct { const char *get, *set, *layer; } libraries[] = {
        {"scipy_openblas_get_num_threads", "scipy_openblas_set_num_threads",
         "scipy_openblas_get_parallel"},
        {"flexiblas_get_num_threads", "flexiblas_set_num_threads", NULL},
        {"openblas_get_num_threads", "openblas_set_num_threads", "openblas_get_parallel"},
        {"bli_thread_get_num_threads", "bli_thread_set_num_threads", NULL},
    };
    enum { openblas_on_openmp = 2 };

    searched = true;
    pysvd_find_buffers(user);
    PYSVD_FIND(openmp.get, user, "omp_get_max_threads");
    PYSVD_FIND(openmp.set, user, "omp_set_num_threads");
    PYSVD_FIND(openmp.in_parallel, user, "omp_in_parallel");
    for (size_t i = 0; i < sizeof libraries / sizeof *libraries; i++) {
        int (*layer)(void) = NULL;

        if (libraries[i].layer)
            PYSVD_FIND(layer, user, libraries[i].layer);
        if (PYSVD_FIND(blas.get, user, libraries[i].get) && PYSVD_FIND(blas.set, user, libraries[i].set)) {
            blas.count = layer && layer() == openblas_on_openmp && openmp.set ? on_openmp : for_process;
            return;
        }
    }
    if (PYSVD_FIND(blas.get, user, "MKL_Get_Max_Threads")
        && PYSVD_FIND(blas.exchange, user, "MKL_Set_Num_Threads_Local"))
        blas.count = mkl;
    else if (PYSVD_FIND(blas.get, user, "BLASGetThreading") && PYSVD_FIND(blas.exchange, user, "BLASSetThreading"))
        blas.count = accelerate;
}

/* Says that our BLAS is the one linked by the loaded library at the path `user`. Without this,
   it is the one that the program links. Small calls, which borrow nothing, get their buffer now. */
void pysvd_find_blas(const char *user)
{
    void *library = pysvd_loaded_library(user);

    pysvd_lock(&lock);
    if (library && !searched)
        search(library);
    (void)pysvd_reserve_buffers(busy, 1);
    pysvd_unlock(&lock);
}

/* The count that the process has asked for. One that was set during a hold replaces the old. */
static int process_count(void)
{
    int now = blas.get();

    if (holders == 0 || now > 1)
        allowed = now;
    return allowed;
}

/* For a manager of thread pools, these stand in for the two functions of a BLAS that we may hold. */
int pysvd_is_held_by_us(int64_t function)
{
    return blas.count == for_process && (function == (intptr_t)blas.get || function == (intptr_t)blas.set);
}

int pysvd_get_blas_threads(void)
{
    int threads;

    pysvd_lock(&lock);
    threads = process_count();
    pysvd_unlock(&lock);
    return threads;
}

void pysvd_set_blas_threads(int threads)
{
    pysvd_lock(&lock);
    allowed = threads;
    blas.set(holders > 0 && threads > 1 ? 1 : threads);
    pysvd_unlock(&lock);
}

/* Sets the calling thread's own count, where there is one, and returns what puts it back. */
static int exchange_own_count(int threads)
{
    int before = 0;

    if (blas.count == mkl) {
        before = blas.exchange(threads);
    } else if (blas.count == on_openmp) {
        before = openmp.get();
        openmp.set(threads);
    } else if (blas.count == accelerate) {
        before = blas.get() == accelerate_single_threaded ? 1 : 0;
        (void)blas.exchange(threads == 1 ? accelerate_single_threaded : 0);
    }
    return before;
}

static void prepare_worker(void)
{
    (void)exchange_own_count(1);
}

static int count_in_environment(const char *name)
{
    const char *asked = getenv(name);

    return asked ? atoi(asked) : 0;
}

static int threads_of_the_program(void)
{
    int asked;

    if (blas.count == for_process)
        return process_count();
    if (blas.count == mkl)
        return blas.get();
    if (blas.count == accelerate && blas.get() == accelerate_single_threaded)
        return 1;
    if (blas.count == accelerate && (asked = count_in_environment("VECLIB_MAXIMUM_THREADS")) > 0)
        return asked;
    if (openmp.get)
        return openmp.get();
    return (asked = count_in_environment("OMP_NUM_THREADS")) > 0 ? asked : pysvd_cores();
}

/* If none are `wanted`, there are as many as the program allows. */
void pysvd_borrow_threads(struct loan *loan, int wanted, struct watcher *watch)
{
    int threads;

    pysvd_lock(&lock);
    if (!searched)
        search(NULL);
    if (open_calls++ == 0 || blas.count == for_process)
        allowed_here = threads_of_the_program();
    threads = allowed_here;
    if (threads < 1 || (openmp.in_parallel && openmp.in_parallel()))
        threads = 1;
    if (blas.count == for_process && blas.get() > 1)
        blas.set(1);
    holders++;
    loan->threads = pysvd_reserve_buffers(busy, wanted > 0 ? wanted : threads);
    busy += loan->threads;
    pysvd_unlock(&lock);
    loan->for_blas = blas.count != unknown;
    loan->own_count = exchange_own_count(1);
    loan->crew = pysvd_hire_crew(loan->threads, prepare_worker, watch);
}

static void release_hold(void)
{
    if (blas.count == for_process && process_count() > 1)
        blas.set(allowed);
}

void pysvd_return_threads(const struct loan *loan)
{
    pysvd_dismiss_crew(loan->crew);
    (void)exchange_own_count(loan->own_count);
    open_calls--;
    pysvd_lock(&lock);
    if (holders == 1)
        release_hold();
    if (holders > 0) { /* Not so in a child that was forked during this call. */
        holders--;
        busy -= loan->threads;
    }
    pysvd_unlock(&lock);
}

static void before_fork(void)
{
    pysvd_lock(&lock);
}

static void in_parent(void)
{
    pysvd_unlock(&lock);
}

/* The threads that held the BLAS do not exist in the child. */
static void in_child(void)
{
    if (holders > 0)
        release_hold();
    holders = busy = 0;
    pysvd_unlock(&lock);
}

__attribute__((constructor)) static void prepare_for_forks(void)
{
    pysvd_at_fork(before_fork, in_parent, in_child);
}
