/* A call ends, with the same bits, whether its workers run, never get a core, or cannot start. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fenv.h>
#include <pthread.h>
#include <pysvd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

enum { order = 300 };

struct result { double s[order], u[order * order], vt[order * order]; };

static enum { normal, starved, refused } workers;
static int attempts;

int openblas_get_parallel(void) { return 1; }
int openblas_get_num_threads(void) { return 4; }
void openblas_set_num_threads(int count) { (void)count; }

int pthread_create(pthread_t *thread, const pthread_attr_t *attributes, void *(*start)(void *), void *argument)
{
    int (*create)(pthread_t *, const pthread_attr_t *, void *(*)(void *), void *) = dlsym(RTLD_NEXT, "pthread_create");

    attempts++;
    return workers == normal ? create(thread, attributes, start, argument) : workers == starved ? 0 : EAGAIN;
}

static int factor(struct result *result)
{
    static double a[order * order], work[4 * order * order];
    static int iwork[8 * order];
    const int n = order, lwork = 4 * order * order;
    int info;

    srand(1);
    for (int i = 0; i < n * n; i++)
        a[i] = rand();
    pysvd_dgesdd("A", &n, &n, a, &n, result->s, result->u, &n, result->vt, &n, work, &lwork, iwork, &info);
    return info;
}

int main(void)
{
    static struct result expected, found;
    int status;

    /* The workers start under one mode of rounding, and must follow the caller to another. */
    factor(&expected);
    fesetround(FE_TOWARDZERO);
    if (factor(&expected) != 0)
        return puts("the call failed"), 1;
    if (fork() != 0) /* The child has no workers yet. */
        return wait(&status) < 0 || status != 0;
    for (workers = refused; workers != normal; workers--) {
        attempts = 0;
        if (factor(&found) != 0 || attempts == 0 || memcmp(&found, &expected, sizeof found) != 0)
            return puts("the result depends on the workers"), 1;
    }
    puts("passed");
    fflush(stdout);
    _exit(0);
}
