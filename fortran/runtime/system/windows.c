/* system.h on Windows. */
#ifndef _WIN32_WINNT
#define _WIN32_WINNT 0x0601
#endif
#define WIN32_LEAN_AND_MEAN
#include "../system.h"

#include <malloc.h>
#include <process.h>
#include <windows.h>

_Static_assert(sizeof(pysvd_mutex) == sizeof(SRWLOCK), "a mutex is a slim lock");
_Static_assert(sizeof(pysvd_condition) == sizeof(CONDITION_VARIABLE), "a condition is a condition variable");

static const char within_us;

static HMODULE module_at(const void *address, DWORD hold)
{
    HMODULE module;

    return GetModuleHandleExW(GET_MODULE_HANDLE_EX_FLAG_FROM_ADDRESS | hold, address, &module) ? module : NULL;
}

static unsigned __stdcall run_thread(void *record)
{
    pysvd_thread *thread = record;

    (void)thread->routine(thread->argument);
    return 0;
}

/* A library cannot end its threads as it is unloaded, since they would need the loader's lock. */
bool pysvd_start_thread(pysvd_thread *thread, size_t stack_bytes, void *(*routine)(void *), void *argument)
{
    (void)module_at(&within_us, GET_MODULE_HANDLE_EX_FLAG_PIN);
    *thread = (pysvd_thread){.routine = routine, .argument = argument};
    thread->handle = (HANDLE)_beginthreadex(NULL, (unsigned)stack_bytes, run_thread, thread,
                                            STACK_SIZE_PARAM_IS_A_RESERVATION, &thread->id);
    return thread->handle != NULL;
}

void pysvd_join_thread(pysvd_thread thread)
{
    WaitForSingleObject(thread.handle, INFINITE);
    CloseHandle(thread.handle);
}

pysvd_thread pysvd_this_thread(void)
{
    return (pysvd_thread){.id = GetCurrentThreadId()};
}

bool pysvd_is_this_thread(pysvd_thread thread)
{
    return thread.id == GetCurrentThreadId();
}

void pysvd_yield(void)
{
    (void)SwitchToThread();
}

void pysvd_lock(pysvd_mutex *mutex)
{
    AcquireSRWLockExclusive((SRWLOCK *)mutex);
}

void pysvd_unlock(pysvd_mutex *mutex)
{
    ReleaseSRWLockExclusive((SRWLOCK *)mutex);
}

void pysvd_wait(pysvd_condition *condition, pysvd_mutex *mutex)
{
    (void)SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, INFINITE, 0);
}

void pysvd_wait_at_most(pysvd_condition *condition, pysvd_mutex *mutex, double seconds)
{
    DWORD milliseconds = (DWORD)(1e3 * seconds + 0.999);

    (void)SleepConditionVariableSRW((CONDITION_VARIABLE *)condition, (SRWLOCK *)mutex, milliseconds, 0);
}

void pysvd_wake_all(pysvd_condition *condition)
{
    WakeAllConditionVariable((CONDITION_VARIABLE *)condition);
}

double pysvd_seconds(void)
{
    LARGE_INTEGER ticks, per_second;

    QueryPerformanceCounter(&ticks);
    QueryPerformanceFrequency(&per_second);
    return (double)ticks.QuadPart / (double)per_second.QuadPart;
}

/* The masks describe only one group of at most 64 processors. */
int pysvd_cores(void)
{
    DWORD_PTR allowed, present;

    if (GetProcessAffinityMask(GetCurrentProcess(), &allowed, &present) && allowed != present)
        return __builtin_popcountll(allowed);
    return (int)GetActiveProcessorCount(ALL_PROCESSOR_GROUPS);
}

void *pysvd_allocate_aligned(size_t alignment, size_t bytes)
{
    return _aligned_malloc(bytes, alignment);
}

void pysvd_free_aligned(void *memory)
{
    _aligned_free(memory);
}

bool pysvd_has_room(size_t bytes)
{
    void *trial = VirtualAlloc(NULL, bytes, MEM_RESERVE | MEM_COMMIT, PAGE_READWRITE);

    return trial && VirtualFree(trial, 0, MEM_RELEASE);
}

/* Large pages need a privilege that programs seldom have. */
void pysvd_prefer_huge_pages(void *start, size_t bytes)
{
    (void)start, (void)bytes;
}

/* The path is in UTF-8, as os.fsencode gives it. */
void *pysvd_loaded_library(const char *path)
{
    wchar_t wide[4096];
    HMODULE module;

    if (!MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, sizeof wide / sizeof *wide))
        return NULL;
    return GetModuleHandleExW(0, wide, &module) ? module : NULL;
}

struct modules {
    HMODULE list[256];
    size_t count;
};

static void add_module(struct modules *modules, HMODULE module)
{
    for (size_t i = 0; i < modules->count; i++)
        if (modules->list[i] == module)
            return;
    if (module && modules->count < sizeof modules->list / sizeof *modules->list)
        modules->list[modules->count++] = module;
}

/* Each is found by the address of something imported from it, and not by its name. That leads
   past a library which only forwards to another, as conda's libblas.dll does. */
static void add_imports(struct modules *modules, HMODULE module)
{
    const char *base = (const char *)module;
    const IMAGE_NT_HEADERS *headers = (const void *)(base + ((const IMAGE_DOS_HEADER *)module)->e_lfanew);
    DWORD table = headers->OptionalHeader.DataDirectory[IMAGE_DIRECTORY_ENTRY_IMPORT].VirtualAddress;

    for (const IMAGE_IMPORT_DESCRIPTOR *import = (const void *)(base + table); table && import->Name; import++) {
        void *const *addresses = (const void *)(base + import->FirstThunk);

        if (addresses[0])
            add_module(modules, module_at(addresses[0], GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT));
    }
}

/* GetProcAddress looks in one module alone, so this goes through the imports, breadth first. */
void (*pysvd_find_function(void *library, const char *name))(void)
{
    struct modules modules = {.count = 0};

    add_module(&modules, library ? library : module_at(&within_us, GET_MODULE_HANDLE_EX_FLAG_UNCHANGED_REFCOUNT));
    if (!library)
        add_module(&modules, GetModuleHandleW(NULL));
    for (size_t i = 0; i < modules.count; i++) {
        FARPROC function = GetProcAddress(modules.list[i], name);

        if (function)
            return (void (*)(void))function;
        add_imports(&modules, modules.list[i]);
    }
    return NULL;
}

void pysvd_at_fork(void (*before)(void), void (*in_parent)(void), void (*in_child)(void))
{
    (void)before, (void)in_parent, (void)in_child;
}

void pysvd_at_unloading(void (*handler)(void))
{
    (void)handler;
}
