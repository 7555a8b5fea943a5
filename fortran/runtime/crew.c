/* Workers that help the calling thread, and never hold it up for want of a core.

   A loop has a fixed number of parts, which settles its result. The caller offers a part to each
   worker, does its own, and takes back every offer that was not taken up meanwhile. So it waits only
   for parts that have begun, and a worker that loses its core half-way gets the caller's. If the
   waits still cost more than the help has saved, the workers are benched for a multiple of the loss. */
#include "crew.h"

#include "floating_point.h"
#include "system.h"

#include <stdatomic.h>
#include <stdbool.h>

enum { most_workers = 255, cache_line = 64, stack_bytes = 8 << 20 };

/* In seconds. */
static const double spinning = 2e-6;   /* A wait keeps its core for this long, */
static const double yielding = 200e-6; /* then offers it to others, and then sleeps. */
static const double stalled = 15e-6;   /* A worker that gets no time for this long has no core. */
static const double time_slice = 500e-6;
static const double between_polls = 1e-3, between_reviews = 0.02;
static const double most_credit = 0.01; /* Older savings no longer excuse a loss. */
static const double bench_per_loss = 20, longest_bench = 0.2;

enum state { idle, offered, working };

struct loop {
    void (*body)(void *);
    void *data;
    int parts;
    atomic_int next; /* The first part that is nobody's yet. */
};

struct worker {
    _Alignas(cache_line) atomic_int state;
    atomic_bool asleep, awaited, leaving;
    struct loop *loop;
    atomic_int callers_core;
    _Atomic double benched_until;

    _Alignas(cache_line) struct crew *crew;
    int part;
    pysvd_thread thread;
    pysvd_mutex lock;
    pysvd_condition change;
};

struct crew {
    struct crew *next, *outer; /* In the list of all crews; of the call that this one interrupts. */
    pysvd_thread caller;
    bool hired;
    int wanted, started;
    void (*prepare)(void);
    struct watcher *watch;
    pysvd_arithmetic arithmetic; /* The caller's, since the bits must not depend on who does a part. */
    unsigned calls;
    struct worker *workers[most_workers];
    double credit; /* Time saved by the workers, less time spent waiting for them. */
    struct usage { double clock, caller, others; } reviewed;
    _Alignas(cache_line) atomic_bool has_rivals, insisting;
};

static pysvd_mutex crews_lock = PYSVD_NEW_MUTEX;
static struct crew *crews;
static atomic_int hired_crews;

/* Within one of several parts there is no crew, so a loop inside it is serial. */
static _Thread_local struct context {
    struct crew *crew;
    int part, parts;
} here;

int pysvd_part(void)
{
    return here.part;
}

int pysvd_parts(void)
{
    return here.parts;
}

static void run_part(struct loop *loop, int part)
{
    struct context *volatile place = &here; /* Or its address would be looked up at each use. */
    struct context outer = *place;

    *place = (struct context){loop->parts == 1 ? outer.crew : NULL, part, loop->parts};
    loop->body(loop->data);
    *place = outer;
}

static void run_spare_parts(struct loop *loop)
{
    for (int part; loop->next < loop->parts && (part = loop->next++) < loop->parts;)
        run_part(loop, part);
}

static bool change_state(struct worker *worker, int from, enum state to)
{
    return worker->state == from && atomic_compare_exchange_strong(&worker->state, &from, to);
}

static double bench_for(double loss)
{
    return pysvd_seconds() + (bench_per_loss * loss < longest_bench ? bench_per_loss * loss : longest_bench);
}

/* If another thread keeps a core that was offered to it, our help would only be its loss. */
static bool gets_its_core_back(struct worker *worker)
{
    double start = pysvd_seconds(), away;

    pysvd_yield();
    away = pysvd_seconds() - start;
    if (away > time_slice && pysvd_this_core() != worker->callers_core && !worker->crew->has_rivals)
        worker->benched_until = bench_for(away);
    return away <= time_slice;
}

/* Whether an offer comes before it is time to sleep. */
static bool is_soon_offered(struct worker *worker)
{
    bool insisting = worker->crew->insisting;

    for (double start = pysvd_seconds(); worker->state != offered;) {
        double waited = pysvd_seconds() - start;

        if (waited > yielding || (insisting && !worker->crew->insisting))
            return false;
        if (waited > spinning && !insisting && !gets_its_core_back(worker))
            return false;
    }
    return true;
}

/* With no core idle, a worker tends to end up on the caller's, where it is of no use. */
static void avoid_the_caller(struct worker *worker)
{
    int core = pysvd_this_core();

    if (core == worker->callers_core)
        pysvd_move_thread(pysvd_this_thread(), core, false);
}

static void announce_change(struct worker *worker)
{
    /* Whoever has decided to sleep holds the lock until asleep. */
    pysvd_lock(&worker->lock);
    pysvd_unlock(&worker->lock);
    pysvd_wake_all(&worker->change);
}

static void await_offer(struct worker *worker)
{
    double bench;

    if (worker->benched_until <= pysvd_seconds() && is_soon_offered(worker))
        return;
    bench = worker->benched_until - pysvd_seconds();
    pysvd_lock(&worker->lock);
    if (bench > 0) {
        if (!worker->leaving)
            pysvd_wait_at_most(&worker->change, &worker->lock, bench);
    } else {
        worker->asleep = true;
        if (worker->state != offered && !worker->leaving)
            pysvd_wait(&worker->change, &worker->lock);
        worker->asleep = false;
    }
    pysvd_unlock(&worker->lock);
}

static void *work(void *argument)
{
    struct worker *worker = argument;
    struct crew *crew = worker->crew;
    unsigned call = 0;

    for (; !worker->leaving; await_offer(worker)) {
        if (worker->benched_until > pysvd_seconds())
            continue;
        avoid_the_caller(worker);
        if (!change_state(worker, offered, working))
            continue;
        if (call != crew->calls) {
            call = crew->calls;
            pysvd_set_arithmetic(&crew->arithmetic);
            crew->prepare();
        }
        run_part(worker->loop, worker->part);
        run_spare_parts(worker->loop);
        worker->state = idle;
        if (worker->awaited)
            announce_change(worker);
        avoid_the_caller(worker);
    }
    return NULL;
}

static bool start_worker(struct crew *crew)
{
    struct worker *worker = pysvd_allocate_aligned(cache_line, sizeof *worker);
    bool started;

    if (!worker)
        return false;
    *worker = (struct worker){.crew = crew, .part = crew->started + 1,
                              .lock = PYSVD_NEW_MUTEX, .change = PYSVD_NEW_CONDITION};
    started = pysvd_start_thread(&worker->thread, stack_bytes, work, worker);
    if (started)
        crew->workers[crew->started++] = worker;
    else
        pysvd_free_aligned(worker);
    return started;
}

/* Whether a part ends within the given time. It gives up early if the worker is found to stand still. */
static bool ends_within(struct worker *worker, double seconds, bool *stands_still)
{
    double start = pysvd_seconds(), looked = start, used = -1;

    for (*stands_still = false; worker->state != idle;) {
        double now = pysvd_seconds(), before = used;

        if (now - looked < stalled)
            continue;
        used = pysvd_thread_seconds(worker->thread);
        looked = pysvd_seconds();
        *stands_still = used >= 0 && used == before;
        if (*stands_still || now - start > seconds)
            return false;
    }
    return true;
}

/* Only the caller sees an interrupt, so it goes on looking. */
static void await_part(struct worker *worker, struct watcher *watch)
{
    bool stands_still;

    for (double patience = yielding; !ends_within(worker, patience, &stands_still); patience = 2 * stalled) {
        if (stands_still)
            pysvd_move_thread(worker->thread, pysvd_this_core(), true);
        if (watch)
            watch->poll(watch);
        pysvd_lock(&worker->lock);
        worker->awaited = true;
        if (worker->state != idle)
            pysvd_wait_at_most(&worker->change, &worker->lock, between_polls);
        worker->awaited = false;
        pysvd_unlock(&worker->lock);
    }
}

/* After a product, the idle threads of a BLAS spin for a tenth of a second, and a worker that yields
   to one is gone for a whole time slice. So workers insist on their share of a core while other
   threads of this process are busy. To other processes they always yield, as they do when the caller
   itself is short of time, or when the other threads are ours. */
static void review_rivals(struct crew *crew, double now)
{
    struct usage before = crew->reviewed, *usage = &crew->reviewed;

    if (now - before.clock > between_reviews) {
        *usage = (struct usage){now, pysvd_thread_seconds(crew->caller), pysvd_process_seconds()};
        usage->others -= usage->caller;
        for (int i = 0; i < crew->started; i++)
            usage->others -= pysvd_thread_seconds(crew->workers[i]->thread);
        crew->has_rivals = usage->others - before.others > (now - before.clock) / 8
                           && usage->caller - before.caller > (now - before.clock) * 2 / 3;
    }
    if (crew->insisting != (crew->has_rivals && hired_crews == 1))
        crew->insisting = !crew->insisting;
}

static void add_credit(struct crew *crew, double saved)
{
    crew->credit = crew->credit + saved < most_credit ? crew->credit + saved : most_credit;
    if (crew->credit > -yielding)
        return;
    for (int i = 0; i < crew->started; i++)
        crew->workers[i]->benched_until = bench_for(-crew->credit);
    crew->credit = 0;
}

static void share_loop(struct crew *crew, struct loop *loop)
{
    int helpers = loop->parts - 1 < crew->wanted ? loop->parts - 1 : crew->wanted, helped = 0;
    int core = pysvd_this_core();
    double start = pysvd_seconds(), own_start, own, finished;

    while (crew->started < helpers)
        if (!start_worker(crew))
            helpers = crew->wanted = crew->started;
    review_rivals(crew, start);
    loop->next = helpers + 1;
    for (int i = 0; i < helpers; i++) {
        struct worker *worker = crew->workers[i];

        worker->loop = loop;
        atomic_store_explicit(&worker->callers_core, core, memory_order_relaxed);
        worker->state = offered;
        if (worker->asleep && atomic_exchange(&worker->asleep, false))
            announce_change(worker);
    }
    own_start = pysvd_seconds();
    run_part(loop, 0);
    run_spare_parts(loop);
    own = pysvd_seconds() - own_start;
    for (int i = helpers - 1; i >= 0; i--) {
        if (change_state(crew->workers[i], offered, idle))
            run_part(loop, i + 1);
        else
            helped++;
    }
    finished = pysvd_seconds();
    for (int i = 0; i < helpers; i++)
        await_part(crew->workers[i], crew->watch);
    add_credit(crew, helped * own - (own_start - start) - (pysvd_seconds() - finished));
}

void pysvd_run_parts(void (*body)(void *), void *data, int parts)
{
    struct loop loop = {body, data, parts, 0};

    if (parts > 1 && here.crew && here.crew->wanted > 0)
        share_loop(here.crew, &loop);
    else
        for (int part = 0; part < parts; part++)
            run_part(&loop, part);
}

struct crew *pysvd_hire_crew(int threads, void (*prepare)(void), struct watcher *watch)
{
    struct crew *crew;

    pysvd_lock(&crews_lock);
    for (crew = crews; crew && crew->hired;)
        crew = crew->next;
    if (!crew && (crew = pysvd_allocate_aligned(cache_line, sizeof *crew))) {
        *crew = (struct crew){.next = crews};
        crews = crew;
    }
    if (crew) {
        crew->hired = true;
        hired_crews++;
        crew->caller = pysvd_this_thread();
        crew->outer = here.crew;
        crew->wanted = threads - 1 < most_workers ? threads - 1 : most_workers;
        crew->prepare = prepare;
        crew->watch = watch;
        crew->calls++;
        pysvd_get_arithmetic(&crew->arithmetic);
        here.crew = crew;
    }
    pysvd_unlock(&crews_lock);
    return crew;
}

void pysvd_dismiss_crew(struct crew *crew)
{
    if (!crew)
        return;
    pysvd_lock(&crews_lock);
    here.crew = crew->outer;
    crew->insisting = false;
    crew->hired = false;
    hired_crews--;
    pysvd_unlock(&crews_lock);
}

void pysvd_end_idle_workers(void)
{
    pysvd_lock(&crews_lock);
    for (struct crew *crew = crews; crew; crew = crew->next) {
        while (!crew->hired && crew->started > 0) {
            struct worker *worker = crew->workers[--crew->started];

            worker->leaving = true;
            announce_change(worker);
            pysvd_join_thread(worker->thread);
            pysvd_free_aligned(worker);
        }
    }
    pysvd_unlock(&crews_lock);
}

static void lock(void)
{
    pysvd_lock(&crews_lock);
}

static void unlock(void)
{
    pysvd_unlock(&crews_lock);
}

/* Only the thread that forked exists in the child. */
static void in_child(void)
{
    hired_crews = 0;
    for (struct crew *crew = crews; crew; crew = crew->next) {
        crew->started = 0;
        crew->hired = crew->hired && pysvd_is_this_thread(crew->caller);
        hired_crews += crew->hired;
    }
    unlock();
}

__attribute__((constructor)) static void install_handlers(void)
{
    pysvd_at_fork(lock, unlock, in_child);
    pysvd_at_unloading(pysvd_end_idle_workers);
}
