/* Memory that others need on our behalf, and cannot do without.

   libgomp ends the program if it cannot start a thread, and OpenBLAS retries for ever if it cannot
   map a buffer. Both keep what they once had. So a call has them take it first, while failure can
   still be seen coming, and makes do with as many threads as there was room for. */
#define _GNU_SOURCE
#include "reserve.h"

#include <dlfcn.h>
#include <pthread.h>
#include <sys/mman.h>
#include <sys/resource.h>

enum { most_threads = 256, most_buffers = 48 }; /* OpenBLAS has places for 50 buffers or more. */

static void *(*take_buffer)(int);
static void (*return_buffer)(void *);
static size_t buffer_bytes;
static int buffers;

static _Thread_local int started = 1; /* Each calling thread has a pool of its own. */

void pysvd_find_buffers(void *scope)
{
    return_buffer = (void (*)(void *))dlsym(scope, "blas_memory_free");
    take_buffer = return_buffer ? (void *(*)(int))dlsym(scope, "blas_memory_alloc") : NULL;
    buffer_bytes = (size_t)(dlsym(scope, "scipy_openblas_get_config") ? 33 : 129) << 20;
}

static int has_room(size_t bytes)
{
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);

    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

int pysvd_reserve_buffers(int busy, int wanted)
{
    void *held[most_buffers];
    int count = 0;

    if (!take_buffer || busy + wanted <= buffers || buffers + busy >= most_buffers)
        return wanted;
    while (count < busy + wanted && count + busy < most_buffers) {
        if (count >= buffers - busy && !has_room(buffer_bytes))
            break;
        held[count++] = take_buffer(0);
    }
    if (count > buffers)
        buffers = count;
    if (count < busy + wanted && count + busy < most_buffers)
        wanted = buffers > busy ? buffers - busy : 0;
    while (count > 0)
        return_buffer(held[--count]);
    return wanted;
}

static int is_capped(int resource)
{
    struct rlimit limit;

    return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY;
}

static void *do_nothing(void *argument)
{
    return argument;
}

int pysvd_reserve_threads(int wanted)
{
    pthread_t trials[most_threads];
    int count = 0;

    if (wanted <= started || !(is_capped(RLIMIT_AS) || is_capped(RLIMIT_DATA)))
        return wanted;
    /* A thread keeps its stack until it is joined. */
    while (started + count < wanted && count < most_threads &&
           pthread_create(&trials[count], NULL, do_nothing, NULL) == 0)
        count++;
    started += count;
    while (count > 0)
        pthread_join(trials[--count], NULL);
#pragma omp parallel num_threads(started)
    {
#pragma omp barrier
    }
    return started;
}

void pysvd_forget_threads(void)
{
    started = 1;
}
