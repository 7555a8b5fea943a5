/* Hidden BLAS and LAPACK symbols that forward to SciPy's, whose addresses pysvd/_blas.py supplies
   at import. The extension therefore links no BLAS, and the process gains no second one.

   SciPy's entry points take pointers alone. The string lengths that Fortran appends to a call
   are left unread. */
#include <stddef.h>
#include <stdint.h>
#include <string.h>

#define LIST7(p) p a, p b, p c, p d, p e, p f, p g
#define LIST10(p) LIST7(p), p h, p i, p j
#define LIST11(p) LIST10(p), p k
#define LIST13(p) LIST11(p), p l, p m

#define EACH_PRECISION(X, name, count) \
    X(s##name, count) X(d##name, count) X(c##name, count) X(z##name, count)

#define ROUTINES(X)                                     \
    EACH_PRECISION(X, gemm, 13)                         \
    EACH_PRECISION(X, gemv, 11)                         \
    EACH_PRECISION(X, trmm, 11)                         \
    EACH_PRECISION(X, trsm, 11)                         \
    EACH_PRECISION(X, geqrt3, 7)                        \
    X(ssyrk, 10) X(dsyrk, 10) X(cherk, 10) X(zherk, 10)

typedef void (*routine)(void);

#define FORWARDER(name, count)                                                 \
    static routine name##_target;                                              \
    __attribute__((visibility("hidden"))) void name##_(LIST##count(void *));   \
    void name##_(LIST##count(void *))                                          \
    {                                                                          \
        ((void (*)(LIST##count(void *)))name##_target)(LIST##count());         \
    }
ROUTINES(FORWARDER)

#define ENTRY(name, count) {#name, &name##_target},
static const struct { const char *name; routine *target; } table[] = {ROUTINES(ENTRY)};

int pysvd_py_forward(const char *name, long long address);

/* Sets where one symbol leads, and returns how many lead nowhere yet. */
int pysvd_py_forward(const char *name, long long address)
{
    int missing = 0;

    for (size_t i = 0; i < sizeof table / sizeof *table; i++) {
        if (strcmp(name, table[i].name) == 0)
            *table[i].target = (routine)(uintptr_t)address;
        missing += *table[i].target == NULL;
    }
    return missing;
}
