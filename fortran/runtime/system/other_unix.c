/* The clock and cores of system.h on a POSIX system other than Linux and macOS. */
#define _GNU_SOURCE
#include "../system.h"

#include <time.h>
#include <unistd.h>

double pysvd_seconds(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

int pysvd_cores(void)
{
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}
