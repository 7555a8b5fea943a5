/* system.h on Linux, macOS and other POSIX systems. */
#define _GNU_SOURCE
#include "../system.h"

#include <dlfcn.h>
#include <sched.h>
#include <signal.h>
#include <stdint.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <time.h>

bool pysvd_start_thread(pysvd_thread *thread, size_t stack_bytes, void *(*routine)(void *), void *argument)
{
    pthread_attr_t attributes;
    sigset_t all, before;
    bool started;

    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, stack_bytes);
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    started = pthread_create(thread, &attributes, routine, argument) == 0;
    pthread_sigmask(SIG_SETMASK, &before, NULL);
    pthread_attr_destroy(&attributes);
    return started;
}

void pysvd_join_thread(pysvd_thread thread)
{
    pthread_join(thread, NULL);
}

pysvd_thread pysvd_this_thread(void)
{
    return pthread_self();
}

bool pysvd_is_this_thread(pysvd_thread thread)
{
    return pthread_equal(thread, pthread_self());
}

void pysvd_yield(void)
{
    (void)sched_yield();
}

void pysvd_lock(pysvd_mutex *mutex)
{
    pthread_mutex_lock(mutex);
}

void pysvd_unlock(pysvd_mutex *mutex)
{
    pthread_mutex_unlock(mutex);
}

void pysvd_wait(pysvd_condition *condition, pysvd_mutex *mutex)
{
    pthread_cond_wait(condition, mutex);
}

void pysvd_wait_at_most(pysvd_condition *condition, pysvd_mutex *mutex, double seconds)
{
    struct timespec end;

    clock_gettime(CLOCK_REALTIME, &end);
    end.tv_nsec += (long)(1e9 * seconds);
    end.tv_sec += end.tv_nsec / 1000000000;
    end.tv_nsec %= 1000000000;
    (void)pthread_cond_timedwait(condition, mutex, &end);
}

void pysvd_wake_all(pysvd_condition *condition)
{
    pthread_cond_broadcast(condition);
}

void *pysvd_allocate_aligned(size_t alignment, size_t bytes)
{
    void *memory;

    return posix_memalign(&memory, alignment, bytes) == 0 ? memory : NULL;
}

void pysvd_free_aligned(void *memory)
{
    free(memory);
}

bool pysvd_has_room(size_t bytes)
{
    void *trial = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANON, -1, 0);

    return trial != MAP_FAILED && munmap(trial, bytes) == 0;
}

/* Touching a large workspace in 4 kB pages can cost as much as a pass of arithmetic over it. */
void pysvd_prefer_huge_pages(void *start, size_t bytes)
{
#ifdef MADV_HUGEPAGE
    const uintptr_t page = (uintptr_t)1 << 21;
    uintptr_t first = ((uintptr_t)start + page - 1) & ~(page - 1);
    uintptr_t last = ((uintptr_t)start + bytes) & ~(page - 1);

    if (last > first)
        (void)madvise((void *)first, last - first, MADV_HUGEPAGE);
#else
    (void)start, (void)bytes;
#endif
}

void *pysvd_loaded_library(const char *path)
{
    return dlopen(path, RTLD_LAZY | RTLD_NOLOAD);
}

void (*pysvd_find_function(void *library, const char *name))(void)
{
    return (void (*)(void))dlsym(library ? library : RTLD_DEFAULT, name);
}

void pysvd_at_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void))
{
    (void)pthread_atfork(before, in_parent, in_child);
}

static void (*unloading_handler)(void);

void pysvd_at_unloading(void (*handler)(void))
{
    unloading_handler = handler;
}

__attribute__((destructor)) static void before_unloading(void)
{
    if (unloading_handler)
        unloading_handler();
}
