/* A program loads the library that its argument names, makes a large call, unloads it, and lives. */
#include <stdio.h>
#include <stdlib.h>

#ifdef _WIN32
#include <windows.h>
#define dlopen(path, mode) LoadLibraryA(path)
#define dlsym GetProcAddress
#define dlclose(library) !FreeLibrary(library)
#define usleep(microseconds) Sleep((microseconds) / 1000)
#else
#include <dlfcn.h>
#include <unistd.h>
#endif

enum { order = 200 };

int main(int count, char **arguments)
{
    static double a[order * order], s[order], u[order * order], vt[order * order], work[5 * order];
    int n = order, lwork = 5 * order, info;

    for (int round = 0; round < 3; round++) {
        void *library = dlopen(arguments[count - 1], RTLD_NOW);
        void (*dgesvd)(char *, char *, int *, int *, double *, int *, double *, double *, int *, double *, int *,
                       double *, int *, int *) = library ? (void *)dlsym(library, "pysvd_dgesvd") : NULL;

        if (!dgesvd)
            return puts("the library does not load"), 1;
        for (int i = 0; i < n * n; i++)
            a[i] = rand();
        dgesvd("A", "A", &n, &n, a, &n, s, u, &n, vt, &n, work, &lwork, &info);
        if (info != 0 || dlclose(library))
            return puts("the call or the unloading failed"), 1;
        usleep(250000); /* A benched worker wakes within this time, and would find its code gone. */
    }
    puts("passed");
    return 0;
}
