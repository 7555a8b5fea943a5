/* A thread's mode of rounding, its traps and its flags. */
#ifdef __x86_64__
#include <stdint.h>
typedef struct {
    unsigned vector_state;
    uint16_t x87_control, x87_flags;
} pysvd_arithmetic;
#else
#include <fenv.h>
typedef fenv_t pysvd_arithmetic;
#endif

void pysvd_get_arithmetic(pysvd_arithmetic *state);
void pysvd_set_arithmetic(const pysvd_arithmetic *state);

/* The core lets sums overflow and then looks at the result, which would stop a program that traps
   floating-point exceptions. Fortran cannot suspend the traps: it restores them on each return.
   Setting the saved state resumes them. */
void pysvd_suspend_traps(pysvd_arithmetic *saved);
