/* What Fortran cannot ask of the processor and the operating system. */
#define _GNU_SOURCE
#include "platform.h"

#include <sched.h>
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <time.h>
#include <unistd.h>

void pysvd_prefer_huge_pages(void *start, size_t bytes);

static int supported_level(void)
{
#ifdef PYSVD_X86_LEVELS
    __builtin_cpu_init();
    if (!(__builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") &&
          __builtin_cpu_supports("bmi") && __builtin_cpu_supports("bmi2")))
        return 0;
    if (!(__builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512vl") &&
          __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
          __builtin_cpu_supports("avx512cd")))
        return 1;
    return 2;
#else
    return 0;
#endif
}

static int allowed_level(void)
{
    static const struct { const char *name; int level; } names[] = {
        {"baseline", 0}, {"x86-64", 0}, {"x86-64-v3", 1}, {"avx2", 1},
    };
    const char *wanted = getenv("PYSVD_ISA");
    int level = supported_level();

    for (size_t i = 0; wanted && i < sizeof names / sizeof *names; i++)
        if (strcmp(wanted, names[i].name) == 0 && names[i].level < level)
            level = names[i].level;
    return level;
}

int pysvd_instruction_set(void)
{
    static atomic_int level = -1;

    if (level < 0)
        level = allowed_level();
    return level;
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
    (void)start;
    (void)bytes;
#endif
}

int pysvd_processors(void)
{
#ifdef CPU_COUNT
    cpu_set_t allowed;

    if (sched_getaffinity(0, sizeof allowed, &allowed) == 0)
        return CPU_COUNT(&allowed);
#endif
    return (int)sysconf(_SC_NPROCESSORS_ONLN);
}

double pysvd_seconds(void)
{
    struct timespec time;

    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}
