/* The extension's XERBLA, which neither prints nor stops: Python returns INFO to its caller. */
#include <stddef.h>

void xerbla_(const char *, const int *, size_t);

void xerbla_(const char *routine, const int *position, size_t length)
{
    (void)routine;
    (void)position;
    (void)length;
}
