/* For systems that do not say which threads have the cores. macOS and Windows count the time of a
   running thread only at the ticks of the scheduler, so a busy worker would seem to stand still. */
#include "../system.h"

int pysvd_this_core(void)
{
    return -1;
}

void pysvd_move_thread(pysvd_thread thread, int core, bool onto)
{
    (void)thread, (void)core, (void)onto;
}

double pysvd_thread_seconds(pysvd_thread thread)
{
    (void)thread;
    return -1;
}

double pysvd_process_seconds(void)
{
    return -1;
}
