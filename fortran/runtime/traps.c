/* The core lets sums overflow and then looks at the result, which would stop a program that traps
   floating-point exceptions. Fortran cannot suspend the traps: it restores them on each return. */
#include <fenv.h>
#include <stdint.h>

_Static_assert(sizeof(fenv_t) <= 16 * sizeof(int64_t), "caller_state has no room for fenv_t");

void pysvd_suspend_traps(fenv_t *saved);
void pysvd_resume_traps(const fenv_t *saved);

void pysvd_suspend_traps(fenv_t *saved)
{
    (void)feholdexcept(saved);
}

void pysvd_resume_traps(const fenv_t *saved)
{
    (void)fesetenv(saved);
}
