/* The clock and cores of system.h on macOS. */
#include "../system.h"

#include <sys/sysctl.h>
#include <time.h>
#include <unistd.h>

/* CLOCK_MONOTONIC counts whole microseconds, which is as long as a worker spins. */
double pysvd_seconds(void)
{
    return 1e-9 * (double)clock_gettime_nsec_np(CLOCK_UPTIME_RAW);
}

/* The parts of a loop are equal, so an efficiency core would hold up all the others. */
int pysvd_cores(void)
{
    int fastest;
    size_t bytes = sizeof fastest;

    if (sysctlbyname("hw.perflevel0.logicalcpu", &fastest, &bytes, NULL, 0) == 0 && fastest > 0)
        return fastest;
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}
