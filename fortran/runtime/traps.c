/* The core lets sums overflow and then looks at the result, which would stop a program that traps
   floating-point exceptions. Fortran cannot suspend the traps: it restores them on each return. */
#include <fenv.h>
#include <stdbool.h>
#include <stdint.h>

struct saved {
    bool whole;
    unsigned vector_state, x87_flags;
    fenv_t environment;
};

_Static_assert(sizeof(struct saved) <= 16 * sizeof(int64_t), "caller_state has no room for this");

void pysvd_suspend_traps(struct saved *saved);
void pysvd_resume_traps(const struct saved *saved);

#ifdef __x86_64__
/* Saving and loading all of x87's state takes as long as a small SVD, and is seldom needed. */
#include <xmmintrin.h>

enum { every_exception = 0x3f, vector_masks = every_exception << 7 };

static unsigned x87_flags(void)
{
    uint16_t status;

    __asm__ volatile("fnstsw %0" : "=am"(status));
    return status & every_exception;
}

static bool note_flags_if_nothing_traps(struct saved *saved)
{
    uint16_t control;

    __asm__ volatile("fnstcw %0" : "=m"(control));
    saved->vector_state = _mm_getcsr();
    saved->x87_flags = x87_flags();
    return (control & every_exception) == every_exception && (saved->vector_state & vector_masks) == vector_masks;
}

static void restore_flags(const struct saved *saved)
{
    unsigned raised = x87_flags() & ~saved->x87_flags;

    if (raised && saved->x87_flags)
        (void)feclearexcept((int)raised);
    else if (raised)
        __asm__ volatile("fnclex");
    if (_mm_getcsr() != saved->vector_state)
        _mm_setcsr(saved->vector_state);
}
#else
#define note_flags_if_nothing_traps(saved) false
#define restore_flags(saved) (void)0
#endif

void pysvd_suspend_traps(struct saved *saved)
{
    saved->whole = !note_flags_if_nothing_traps(saved);
    if (saved->whole)
        (void)feholdexcept(&saved->environment);
}

void pysvd_resume_traps(const struct saved *saved)
{
    if (saved->whole)
        (void)fesetenv(&saved->environment);
    else
        restore_flags(saved);
}
