/* The floating-point state of a thread, which Fortran can neither hand on nor change for long. */
#include "floating_point.h"

#include <stdint.h>

_Static_assert(sizeof(pysvd_arithmetic) <= 16 * sizeof(int64_t), "caller_state has no room for this");

#ifdef __x86_64__
/* fenv.h would not do. Saving and loading all of x87's state takes as long as a small SVD, and is
   seldom needed. And MinGW's functions do not mask the traps of the vector unit. */
#include <xmmintrin.h>

enum { every_exception = 0x3f, vector_masks = every_exception << 7 };

static uint16_t x87_control(void)
{
    uint16_t control;

    __asm__ volatile("fnstcw %0" : "=m"(control));
    return control;
}

static uint16_t x87_flags(void)
{
    uint16_t status;

    __asm__ volatile("fnstsw %0" : "=am"(status));
    return status & every_exception;
}

static void set_x87(uint16_t control, uint16_t flags)
{
    struct { uint32_t control, status, rest[5]; } environment;

    __asm__ volatile("fnstenv %0" : "=m"(environment));
    environment.control = control;
    environment.status = (environment.status & ~0x80ffu) | flags; /* Also clears a pending trap. */
    __asm__ volatile("fldenv %0" : : "m"(environment));
}

void pysvd_get_arithmetic(pysvd_arithmetic *state)
{
    *state = (pysvd_arithmetic){_mm_getcsr(), x87_control(), x87_flags()};
}

void pysvd_set_arithmetic(const pysvd_arithmetic *state)
{
    uint16_t flags = x87_flags();

    if (x87_control() != state->x87_control || (flags != state->x87_flags && state->x87_flags))
        set_x87(state->x87_control, state->x87_flags);
    else if (flags != state->x87_flags)
        __asm__ volatile("fnclex");
    if (_mm_getcsr() != state->vector_state)
        _mm_setcsr(state->vector_state);
}

void pysvd_suspend_traps(pysvd_arithmetic *saved)
{
    pysvd_get_arithmetic(saved);
    if ((saved->x87_control & every_exception) != every_exception)
        set_x87(saved->x87_control | every_exception, saved->x87_flags);
    if ((saved->vector_state & vector_masks) != vector_masks)
        _mm_setcsr(saved->vector_state | vector_masks);
}
#else
void pysvd_get_arithmetic(pysvd_arithmetic *state)
{
    (void)fegetenv(state);
}

void pysvd_set_arithmetic(const pysvd_arithmetic *state)
{
    (void)fesetenv(state);
}

void pysvd_suspend_traps(pysvd_arithmetic *saved)
{
    (void)feholdexcept(saved);
}
#endif
