/* All that the runtime asks of the operating system. The answers are in system/. */
#ifndef PYSVD_SYSTEM_H
#define PYSVD_SYSTEM_H
#include <stdbool.h>
#include <stddef.h>

#ifdef _WIN32
typedef struct { void *state; } pysvd_mutex;
typedef struct { void *state; } pysvd_condition;
typedef struct { void *handle, *(*routine)(void *), *argument; unsigned id; } pysvd_thread;
#define PYSVD_NEW_MUTEX {NULL}
#define PYSVD_NEW_CONDITION {NULL}
#else
#include <pthread.h>
typedef pthread_mutex_t pysvd_mutex;
typedef pthread_cond_t pysvd_condition;
typedef pthread_t pysvd_thread;
#define PYSVD_NEW_MUTEX PTHREAD_MUTEX_INITIALIZER
#define PYSVD_NEW_CONDITION PTHREAD_COND_INITIALIZER
#endif

/* A new thread takes no signals, and its record must stay in place until it is joined. */
bool pysvd_start_thread(pysvd_thread *thread, size_t stack_bytes, void *(*routine)(void *), void *argument);
void pysvd_join_thread(pysvd_thread thread);
pysvd_thread pysvd_this_thread(void);
bool pysvd_is_this_thread(pysvd_thread thread);
void pysvd_yield(void);

/* A wait may end for no reason. */
void pysvd_lock(pysvd_mutex *mutex);
void pysvd_unlock(pysvd_mutex *mutex);
void pysvd_wait(pysvd_condition *condition, pysvd_mutex *mutex);
void pysvd_wait_at_most(pysvd_condition *condition, pysvd_mutex *mutex, double seconds);
void pysvd_wake_all(pysvd_condition *condition);

/* A monotonic clock, and how many cores there are to work on. */
double pysvd_seconds(void);
int pysvd_cores(void);

/* Which threads have the cores. Only Linux can tell, and elsewhere the answers are negative.
   A thread is moved onto a core, or off it, without being bound there. */
int pysvd_this_core(void);
void pysvd_move_thread(pysvd_thread thread, int core, bool onto);
double pysvd_thread_seconds(pysvd_thread thread);
double pysvd_process_seconds(void);

/* The length must be a multiple of the alignment. */
void *pysvd_allocate_aligned(size_t alignment, size_t bytes);
void pysvd_free_aligned(void *memory);
bool pysvd_has_room(size_t bytes);
void pysvd_prefer_huge_pages(void *start, size_t bytes);

/* A library that is loaded already, or null. A symbol is looked for in it and in those that it
   links. For a null library, it is looked for in all that we and the program link. */
void *pysvd_loaded_library(const char *path);
void (*pysvd_find_function(void *library, const char *name))(void);
#define PYSVD_FIND(pointer, library, name) ((pointer) = (__typeof__(pointer))pysvd_find_function(library, name))

/* Windows calls none of these handlers: it does not fork, and a library that has started a thread
   stays loaded. There is room for only one handler of unloading. */
void pysvd_at_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void));
void pysvd_at_unloading(void (*handler)(void));

#endif
