/* The best level of kernels that this processor runs, or the lower one that PYSVD_ISA names. */
int pysvd_instruction_set(void);

/* How many processors this thread may run on. */
int pysvd_processors(void);

/* A monotonic clock. */
double pysvd_seconds(void);
