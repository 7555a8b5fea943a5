/* Looks for OpenBLAS's allocator among the symbols in a scope of dlsym. */
void pysvd_find_buffers(void *scope);

/* How many of `wanted` threads can be in the BLAS at once, beside `busy` others. It may be none.
   Only one thread at a time may ask. */
int pysvd_reserve_buffers(int busy, int wanted);

/* How many of `wanted` threads a team of the calling thread can have. */
int pysvd_reserve_threads(int wanted);

/* Notes that the calling thread's pool has ended. */
void pysvd_forget_threads(void);
