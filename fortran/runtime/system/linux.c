/* The clocks and cores of system.h on Linux. */
#define _GNU_SOURCE
#include "../system.h"

#include <sched.h>
#include <time.h>

static double seconds(clockid_t clock)
{
    struct timespec time;

    return clock_gettime(clock, &time) == 0 ? (double)time.tv_sec + 1e-9 * (double)time.tv_nsec : -1;
}

double pysvd_seconds(void)
{
    return seconds(CLOCK_MONOTONIC);
}

double pysvd_process_seconds(void)
{
    return seconds(CLOCK_PROCESS_CPUTIME_ID);
}

int pysvd_cores(void)
{
    cpu_set_t allowed;

    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? CPU_COUNT(&allowed) : -1;
}

int pysvd_this_core(void)
{
    return sched_getcpu();
}

void pysvd_move_thread(pysvd_thread thread, int core, bool onto)
{
    static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
    cpu_set_t allowed, wanted;

    /* Two moves at once could leave the thread bound. One that is left out does no harm. */
    if (core < 0 || pthread_mutex_trylock(&lock) != 0)
        return;
    if (pthread_getaffinity_np(thread, sizeof allowed, &allowed) == 0 && CPU_ISSET(core, &allowed)) {
        CPU_ZERO(&wanted);
        CPU_SET(core, &wanted);
        if (!onto)
            CPU_XOR(&wanted, &wanted, &allowed);
        if (CPU_COUNT(&allowed) > 1 && pthread_setaffinity_np(thread, sizeof wanted, &wanted) == 0)
            (void)pthread_setaffinity_np(thread, sizeof allowed, &allowed);
    }
    pthread_mutex_unlock(&lock);
}

double pysvd_thread_seconds(pysvd_thread thread)
{
    clockid_t clock;

    return pthread_getcpuclockid(thread, &clock) == 0 ? seconds(clock) : -1;
}
