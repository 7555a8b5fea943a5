/* The C runtime without the Fortran: the platform layer, and crews of workers on top of it. */
#include "crew.h"
#include "floating_point.h"
#include "system.h"

#include <fenv.h>
#include <stdatomic.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (printf("line %d: %s\n", __LINE__, #condition), exit(1)))

enum { callers = 6, parts = 5, stack_bytes = 8 << 20 };

static pysvd_mutex lock = PYSVD_NEW_MUTEX;
static pysvd_condition change = PYSVD_NEW_CONDITION;
static int arrivals;

static void on_many_threads(void *(*routine)(void *))
{
    pysvd_thread threads[callers], starter = pysvd_this_thread();

    for (int i = 0; i < callers; i++)
        REQUIRE(pysvd_start_thread(&threads[i], stack_bytes, routine, &starter));
    for (int i = 0; i < callers; i++)
        pysvd_join_thread(threads[i]);
    REQUIRE(pysvd_is_this_thread(starter));
}

static void *meet_the_others(void *starter)
{
    volatile char deep[stack_bytes / 2];

    for (size_t i = sizeof deep; i > 0; i -= 1024)
        deep[i - 1] = 0;
    REQUIRE(!pysvd_is_this_thread(*(pysvd_thread *)starter));
    pysvd_lock(&lock);
    arrivals++;
    pysvd_wake_all(&change);
    while (arrivals < callers)
        pysvd_wait(&change, &lock);
    pysvd_unlock(&lock);
    return NULL;
}

static void check_timed_waits(void)
{
    double start = pysvd_seconds();
    int waits = 0;

    pysvd_lock(&lock);
    for (; pysvd_seconds() - start < 0.1; waits++)
        pysvd_wait_at_most(&change, &lock, 0.02);
    pysvd_unlock(&lock);
    REQUIRE(waits <= 20 && pysvd_seconds() - start < 10);
}

static void check_memory_and_symbols(void)
{
    char *memory = pysvd_allocate_aligned(4096, 8192);
    size_t (*length)(const char *);

    REQUIRE(memory && (uintptr_t)memory % 4096 == 0);
    pysvd_free_aligned(memset(memory, 1, 8192));
    REQUIRE(pysvd_has_room(1 << 20) && !pysvd_has_room(SIZE_MAX / 4));
    REQUIRE(PYSVD_FIND(length, NULL, "strlen") && length("four") == 4);
    REQUIRE(!pysvd_find_function(NULL, "no_such_function") && !pysvd_loaded_library("no_such_library"));
}

struct tally {
    int runs[parts];
    long double thirds[parts];
    double tenths[parts];
    pysvd_thread caller;
    atomic_bool helped;
    bool needs_help;
};

static void count_inner_part(void *count)
{
    ++*(int *)count;
}

static void run_part(void *data)
{
    static volatile double one = 1;
    struct tally *tally = data;
    int part = pysvd_part();

    REQUIRE(pysvd_parts() == parts);
    pysvd_run_parts(count_inner_part, &tally->runs[part], 2);
    REQUIRE(pysvd_part() == part);
    tally->thirds[part] = one / 3.0L;
    tally->tenths[part] = one / 10;
    if (!pysvd_is_this_thread(tally->caller))
        tally->helped = true;
    for (double start = pysvd_seconds(); tally->needs_help && !tally->helped; pysvd_yield())
        REQUIRE(pysvd_seconds() - start < 60);
}

static void prepare_worker(void)
{
    REQUIRE(pysvd_parts() == 0);
}

static void share_loops(int count, bool needs_help)
{
    struct crew *crew = pysvd_hire_crew(3, prepare_worker, NULL);

    for (int loop = 0; loop < count; loop++) {
        struct tally tally = {.caller = pysvd_this_thread(), .needs_help = needs_help};

        pysvd_run_parts(run_part, &tally, parts);
        for (int i = 0; i < parts; i++)
            REQUIRE(tally.runs[i] == 2 && tally.thirds[i] == tally.thirds[0] && tally.tenths[i] == tally.tenths[0]);
    }
    pysvd_dismiss_crew(crew);
}

static void *call_again_and_again(void *unused)
{
    for (int call = 0; call < 60; call++) {
        share_loops(20, false);
        if (call % 10 == 0) {
            share_loops(1, true);
            pysvd_end_idle_workers();
        }
    }
    return unused;
}

/* The workers start under one mode of rounding, and must follow the caller to another. */
static void check_rounding(void)
{
    pysvd_arithmetic before;

    share_loops(1, true);
    pysvd_get_arithmetic(&before);
    REQUIRE(fesetround(FE_TOWARDZERO) == 0);
    share_loops(3, true);
    pysvd_set_arithmetic(&before);
    REQUIRE(fegetround() == FE_TONEAREST);
}

int main(void)
{
    REQUIRE(pysvd_cores() >= 1);
    on_many_threads(meet_the_others);
    check_timed_waits();
    check_memory_and_symbols();
    on_many_threads(call_again_and_again);
    check_rounding();
    puts("passed");
    return 0;
}
