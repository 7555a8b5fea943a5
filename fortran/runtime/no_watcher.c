/* In a Fortran or C program nobody watches a call: signals are the program's own affair. */
#include <stddef.h>
#include <stdint.h>

void *pysvd_new_watcher(int64_t callback);
void pysvd_free_watcher(void *watch);

void *pysvd_new_watcher(int64_t callback)
{
    (void)callback;
    return NULL;
}

void pysvd_free_watcher(void *watch)
{
    (void)watch;
}
