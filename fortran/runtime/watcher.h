#ifndef PYSVD_WATCHER_H
#define PYSVD_WATCHER_H
#include <stdint.h>

/* As in control.fypp. */
struct watcher {
    double done, expected;
    void (*poll)(struct watcher *);
    volatile int cancelled;
};

/* Defined in python/watch.c for the extension, and in no_watcher.c for the libraries. */
struct watcher *pysvd_new_watcher(int64_t callback);
void pysvd_free_watcher(struct watcher *watch);

#endif
