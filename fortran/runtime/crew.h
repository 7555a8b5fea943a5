/* The workers of a call. */
#include "watcher.h"

struct crew;

/* Until it is dismissed, parallel loops on the calling thread are shared with up to `threads` - 1
   workers, each of which calls `prepare` as it starts. Without memory the crew is null, and the
   caller does all the work. The watcher, which may be null, is polled while the caller waits. */
struct crew *pysvd_hire_crew(int threads, void (*prepare)(void), struct watcher *watch);
void pysvd_dismiss_crew(struct crew *crew);

/* Not for a handler of a fork: a thread that ends may need a lock that another handler holds,
   as in LLVM's OpenMP runtime. */
void pysvd_end_idle_workers(void);

/* Runs body(data) once for each part, and returns when all are done. */
void pysvd_run_parts(void (*body)(void *), void *data, int parts);

/* Within a body, its part, from zero, and how many there are. */
int pysvd_part(void);
int pysvd_parts(void);
