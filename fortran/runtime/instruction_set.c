/* Which build of the kernels this processor runs. */
#include <stdatomic.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

int pysvd_instruction_set(void);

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
