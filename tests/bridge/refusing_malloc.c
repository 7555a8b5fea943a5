/* To be preloaded. While `countdown` is not negative, the core's allocations count it down, and the
   one that finds it at zero fails. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stddef.h>
#include <string.h>

void *__libc_malloc(size_t);
atomic_int countdown = -1;

void *malloc(size_t bytes)
{
    Dl_info caller;

    if (countdown >= 0 && dladdr(__builtin_return_address(0), &caller) &&
        strstr(caller.dli_fname, "/_core.") && countdown-- == 0)
        return NULL;
    return __libc_malloc(bytes);
}
