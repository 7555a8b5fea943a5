/* Lets Python handle signals, and see progress, during a call that has released the GIL.

   Any thread of the call may come by. The one that Python called on takes the GIL ten times a
   second. If a handler or the callback raises, the exception stays set and the call is cancelled;
   f2py finds it there on the way out. */
#include <Python.h>
#include <pthread.h>
#include <stdint.h>
#include <stdlib.h>
#include <time.h>

struct watcher {
    /* As in fortran/runtime/control.fypp. */
    double done, expected;
    void (*poll)(struct watcher *);
    volatile int cancelled;

    PyObject *callback;
    pthread_t caller;
    double due;
};

struct watcher *pysvd_new_watcher(int64_t callback);
void pysvd_free_watcher(struct watcher *watch);

static const double interval = 0.1;

static double now(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void poll(struct watcher *watch)
{
    if (!pthread_equal(pthread_self(), watch->caller) || watch->cancelled || now() < watch->due)
        return;
    if (!Py_IsInitialized())
        return;

    PyGILState_STATE state = PyGILState_Ensure();
    if (PyErr_CheckSignals() == 0 && watch->callback)
        Py_XDECREF(PyObject_CallFunction(watch->callback, "d", watch->done / watch->expected));
    watch->cancelled = PyErr_Occurred() != NULL;
    PyGILState_Release(state);
    watch->due = now() + interval;
}

/* `callback` is the address of a Python callable that outlives the call, or zero. Without memory
   the result is null, and the call goes unwatched. */
struct watcher *pysvd_new_watcher(int64_t callback)
{
    struct watcher *watch = malloc(sizeof *watch);

    if (watch)
        *watch = (struct watcher){
            .expected = 1e300,
            .poll = poll,
            .callback = (PyObject *)(intptr_t)callback,
            .caller = pthread_self(),
            .due = now() + (callback ? 0 : interval),
        };
    return watch;
}

void pysvd_free_watcher(struct watcher *watch)
{
    free(watch);
}
