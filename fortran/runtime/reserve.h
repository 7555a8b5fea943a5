/* Looks for OpenBLAS's allocator among the symbols in a scope of dlsym. */
void pysvd_find_buffers(void *scope);

/* How many of `wanted` threads can be in the BLAS at once, beside `busy` others. It may be none.
   Only one thread at a time may ask. */
int pysvd_reserve_buffers(int busy, int wanted);
