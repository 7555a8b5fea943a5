/* In a Fortran or C program nobody watches a call: signals are the program's own affair. */
#include "watcher.h"

#include <stddef.h>

struct watcher *pysvd_new_watcher(int64_t callback)
{
    (void)callback;
    return NULL;
}

void pysvd_free_watcher(struct watcher *watch)
{
    (void)watch;
}
