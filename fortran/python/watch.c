/* Lets Python handle signals, and see progress, during a call that has released the GIL.

   Any thread of the call may come by. The one that Python called on takes the GIL ten times a
   second. If a handler or the callback raises, the exception stays set and the call is cancelled;
   f2py finds it there on the way out. */
#include <Python.h>

#include "../runtime/system.h"
#include "../runtime/watcher.h"

#include <stdlib.h>

struct python_watcher {
    struct watcher shared;
    PyObject *callback;
    pysvd_thread caller;
    double due;
};

static const double interval = 0.1;

static void poll(struct watcher *shared)
{
    struct python_watcher *watch = (struct python_watcher *)shared;

    if (!pysvd_is_this_thread(watch->caller) || shared->cancelled || pysvd_seconds() < watch->due)
        return;
    if (!Py_IsInitialized())
        return;

    PyGILState_STATE state = PyGILState_Ensure();
    if (PyErr_CheckSignals() == 0 && watch->callback)
        Py_XDECREF(PyObject_CallFunction(watch->callback, "d", shared->done / shared->expected));
    shared->cancelled = PyErr_Occurred() != NULL;
    PyGILState_Release(state);
    watch->due = pysvd_seconds() + interval;
}

/* `callback` is the address of a Python callable that outlives the call, or zero. Without memory
   the result is null, and the call goes unwatched. */
struct watcher *pysvd_new_watcher(int64_t callback)
{
    struct python_watcher *watch = malloc(sizeof *watch);

    if (watch)
        *watch = (struct python_watcher){
            .shared = {.expected = 1e300, .poll = poll},
            .callback = (PyObject *)(intptr_t)callback,
            .caller = pysvd_this_thread(),
            .due = pysvd_seconds() + (callback ? 0 : interval),
        };
    return (struct watcher *)watch;
}

void pysvd_free_watcher(struct watcher *watch)
{
    free(watch);
}
