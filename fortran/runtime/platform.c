/* What Fortran cannot ask of the processor and the operating system. */
#define _DEFAULT_SOURCE
#include <stdatomic.h>
#include <stddef.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

int pysvd_instruction_set(void);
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

/* The best level of kernels that this processor runs, or the lower one that PYSVD_ISA names. */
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
