/* Looks for OpenBLAS's allocator as pysvd_find_function does. */
void pysvd_find_buffers(void *library);

/* How many of `wanted` threads can be in the BLAS at once, beside `busy` others. It may be none.
   Only one thread at a time may ask. */
int pysvd_reserve_buffers(int busy, int wanted);
