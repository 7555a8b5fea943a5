/* OpenBLAS retries for ever if it cannot map a buffer, and keeps those that it once had. So a call
   has it take them first, while failure can still be seen coming, and makes do with as many threads
   as there was room for. */
#define _GNU_SOURCE
#include "reserve.h"

#include <dlfcn.h>
#include <stddef.h>
#include <sys/mman.h>

enum { most_buffers = 48 }; /* OpenBLAS has places for 50 buffers or more. */

static void *(*take_buffer)(int);
static void (*return_buffer)(void *);
static size_t buffer_bytes;
static int buffers;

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
