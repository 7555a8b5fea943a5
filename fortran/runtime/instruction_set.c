/* Which build of the kernels this processor runs. */
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

int pysvd_instruction_set(void);

#ifdef PYSVD_X86_LEVELS
#include <cpuid.h>

static bool has_all(unsigned bits, unsigned wanted)
{
    return (bits & wanted) == wanted;
}

/* On macOS, clang's __builtin_cpu_supports does not link with gfortran's libgcc. */
static int supported_level(void)
{
    enum { saves_256_bits = 0x06, saves_512_bits = 0xe6 };
    unsigned basic, extended, saved, unused[3];

    if (!__get_cpuid(1, &unused[0], &unused[1], &basic, &unused[2])
        || !has_all(basic, bit_OSXSAVE | bit_AVX | bit_FMA)
        || !__get_cpuid_count(7, 0, &unused[0], &extended, &unused[1], &unused[2]))
        return 0;
    __asm__ volatile("xgetbv" : "=a"(saved), "=d"(unused[0]) : "c"(0)); /* The registers that the system saves. */
    if (!has_all(saved, saves_256_bits) || !has_all(extended, bit_AVX2 | bit_BMI | bit_BMI2))
        return 0;
    if (!has_all(saved, saves_512_bits)
        || !has_all(extended, bit_AVX512F | bit_AVX512VL | bit_AVX512BW | bit_AVX512DQ | bit_AVX512CD))
        return 1;
    return 2;
}
#else
static int supported_level(void)
{
    return 0;
}
#endif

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
