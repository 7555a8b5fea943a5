/* Which threads have the cores. Where the system cannot tell, the answers are negative. */
#include <pthread.h>
#include <stdbool.h>

/* How many cores this thread may run on, and the one that it is on. */
int pysvd_cores(void);
int pysvd_this_core(void);

/* Moves a thread onto a core, or off it, without binding it there. */
void pysvd_move_thread(pthread_t thread, int core, bool onto);

/* A monotonic clock, and the processor time of a thread and of the whole process. */
double pysvd_seconds(void);
double pysvd_thread_seconds(pthread_t thread);
double pysvd_process_seconds(void);
