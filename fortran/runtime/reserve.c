/* OpenBLAS retries for ever if it cannot map a buffer, and keeps those that it once had. So a call
   has it take them first, while failure can still be seen coming, and makes do with as many threads
   as there was room for. */
#include "reserve.h"

#include "system.h"

enum { most_buffers = 48 }; /* OpenBLAS has places for 50 buffers or more. */

static void *(*take_buffer)(int);
static void (*return_buffer)(void *);
static size_t buffer_bytes;
static int buffers;

void pysvd_find_buffers(void *library)
{
    if (PYSVD_FIND(return_buffer, library, "blas_memory_free"))
        PYSVD_FIND(take_buffer, library, "blas_memory_alloc");
    buffer_bytes = (size_t)(pysvd_find_function(library, "scipy_openblas_get_config") ? 33 : 129) << 20;
}

int pysvd_reserve_buffers(int busy, int wanted)
{
    void *held[most_buffers];
    int count = 0;

    if (!take_buffer || busy + wanted <= buffers || buffers + busy >= most_buffers)
        return wanted;
    while (count < busy + wanted && count + busy < most_buffers) {
        if (count >= buffers - busy && !pysvd_has_room(buffer_bytes))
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
