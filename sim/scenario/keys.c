#include "sim/scenario/keys.h"

#include "sim/base/text.h"

#include <stdint.h>
#include <string.h>

#define FIELD(member) offsetof(Scenario, member)
#define ONE_OF(...) ((const Keyword[]){__VA_ARGS__, KEYWORD_NONE})

enum { MOST_RANKS = 50000000, MOST_CYCLES = 10000 };

/* clang-format off */
const Key EVENT_KEYS[] = {
    {"kind", KEY_CHOICE, offsetof(EventKeys, kind), NULL, "What happens. By default `crash`.",
     .words = FAULT_KIND_WORDS},
    {"after_cycle", KEY_INTEGER, offsetof(EventKeys, after_cycle), NULL,
     "When: at the end of this cycle.", .most = MOST_CYCLES, .group = "when"},
    {"exchange", KEY_INTEGER, offsetof(EventKeys, exchange), NULL,
     "With `after_cycle` and instant timing: a crash at the exchange of this sweep on the finest "
     "grid in the next cycle. It is the same point on every engine.", .least = 1, .most = 200},
    {"at", KEY_DURATION, offsetof(EventKeys, at_s), NULL,
     "When: at this time. `faults.timing` says when a crash then takes effect.",
     .most = CENTURY_S, .group = "when"},
    {"cube", KEY_TRIPLE, offsetof(EventKeys, cube), NULL,
     "Where: one tetrahedron of this cube, counted from [0, 0, 0].",
     .most = MOST_RANKS, .keywords = ONE_OF(KEYWORD_CENTRE), .group = "where"},
    {"tet", KEY_INTEGER, offsetof(EventKeys, tet), NULL,
     "With `cube`, its tetrahedron 0 to 5. Alone, a tetrahedron's number in the mesh.",
     .most = MOST_RANKS},
    {"rank", KEY_INTEGER, offsetof(EventKeys, rank), NULL,
     "Where: this rank, or the spare that has replaced it. A program's spawned ranks follow its "
     "first ones.", .most = MOST_RANKS, .group = "where"},
    {"node", KEY_INTEGER, offsetof(EventKeys, node), NULL,
     "Where: this node of the job, counted from 0. The spare nodes follow the working ones.",
     .most = MOST_RANKS, .group = "where"},
    {"host", KEY_TEXT, offsetof(EventKeys, host), NULL, "Where: the host of this name.",
     .group = "where"},
    {"board", KEY_INTEGER, offsetof(EventKeys, board), NULL,
     "Where: this board of the platform, counted from 0.", .most = MOST_RANKS, .group = "where"},
    {"rack", KEY_INTEGER, offsetof(EventKeys, rack), NULL,
     "Where: this rack of the platform, counted from 0.", .most = MOST_RANKS, .group = "where"},
    {"link", KEY_TEXT, offsetof(EventKeys, link), NULL,
     "Where a slowdown is: SimGrid's name of a link, as in a result's `network.busiest_link`.",
     .group = "where"},
    {"from", KEY_TEXT, offsetof(EventKeys, from), NULL,
     "Where a slowdown is: every link on the routes between this host and `to`.", .group = "where"},
    {"to", KEY_TEXT, offsetof(EventKeys, to), NULL, .help = "The other host."},
    {"speed_scale", KEY_NUMBER, offsetof(EventKeys, speed_scale), NULL,
     "A slowdown multiplies its nodes' speed by this, which must be above 0.", .most = 1},
    {"bandwidth_scale", KEY_NUMBER, offsetof(EventKeys, bandwidth_scale), NULL,
     "Or its links' bandwidth, likewise.", .most = 1},
    {"duration", KEY_DURATION, offsetof(EventKeys, duration_s), NULL,
     "How long a slowdown lasts. By default, for good.", .most = CENTURY_S},
    {"bit", KEY_INTEGER, offsetof(EventKeys, bit), NULL,
     "The bit that flips in an interior value: 0 to 51 are the fraction, 52 to 62 the exponent, "
     "and 63 the sign. The seed chooses the value, and by default the bit too.", .most = 63},
    {0},
};

static const Key SLOW_HOST_KEYS[] = {
    {"host", KEY_TEXT, offsetof(SlowHostKeys, host), NULL, .help = "The host's name."},
    {"speed_scale", KEY_NUMBER, offsetof(SlowHostKeys, speed_scale), "0.5", "Multiplies its speed.",
     .least = 1e-9, .most = 1e9},
    {0},
};

static const Key WEAK_LINK_KEYS[] = {
    {"link", KEY_TEXT, offsetof(WeakLinkKeys, link), NULL,
     .help = "SimGrid's name of the link, as in a result's `network.busiest_link`."},
    {"from", KEY_TEXT, offsetof(WeakLinkKeys, from), NULL,
     .help = "Instead of `link`: every link on the routes between this host and `to`."},
    {"to", KEY_TEXT, offsetof(WeakLinkKeys, to), NULL, .help = "The other host."},
    {"bandwidth_scale", KEY_NUMBER, offsetof(WeakLinkKeys, bandwidth_scale), "1",
     "Multiplies the bandwidth.", .least = 1e-9, .most = 1e9},
    {"latency_scale", KEY_NUMBER, offsetof(WeakLinkKeys, latency_scale), "1", "Multiplies the latency.",
     .most = 1e9},
    {0},
};

const Key SCENARIO_KEYS[] = {
    {"version", KEY_INTEGER, FIELD(version), "1", "The version of the scenario format.",
     .least = 1, .most = FORMAT_VERSION},
    {"name", KEY_TEXT, FIELD(name), NULL, .help = "A title for summaries and reports."},
    {"engine", KEY_CHOICE, FIELD(engine), "auto",
     "What runs the job. `auto` takes `smpi` if that needs seconds, and else `folded`.",
     .words = ENGINE_WORDS},
    {"seed", KEY_INTEGER, FIELD(seed), "1", "Seeds everything that is random.", .most = G_MAXINT},

    {"mesh.cubes", KEY_INTEGER, FIELD(mesh.cubes), NULL,
     "The unit cube in this many cubes per side, each of six tetrahedra.",
     .least = 1, .most = 200, .group = "mesh"},
    {"mesh.file", KEY_PATH, FIELD(mesh.file), NULL, "A Gmsh mesh of tetrahedra.", .group = "mesh"},
    {"mesh.refinements", KEY_INTEGER, FIELD(mesh.refinements), "5",
     "Each base edge gets 2^refinements intervals.", .least = 2, .most = 12},
    {"folded.cubes", KEY_INTEGER, FIELD(folded.cubes), NULL,
     "Cubes per side of the proxy that `folded` times. By default all, if that takes seconds, or 5.",
     .least = 1, .most = 200},
    {"folded.refinements", KEY_INTEGER, FIELD(folded.refinements), NULL,
     "Refinements of the proxy that `folded` times. By default, as many as take seconds.",
     .least = 2, .most = 12},
    {"folded.effort", KEY_INTEGER, FIELD(folded.effort), NULL,
     "Trades time for a narrower interval of `cost`: each step takes about 8 times as long. "
     "By default 1, and 0 for the faults of a campaign.",
     .least = 0, .most = 3},
    {"folded.window", KEY_INTEGER, FIELD(folded.window), NULL,
     "Ranks whose messages `folded` replays one by one, on the slowest hosts. By default 512.",
     .least = 1, .most = 1000000},
    {"problem.equation", KEY_CHOICE, FIELD(problem.equation), "poisson",
     "Poisson's equation, or the Stokes system.", .words = EQUATION_WORDS, .is_addition = true},
    {"problem.solution", KEY_CHOICE, FIELD(problem.solution), "sinh",
     "The exact solution, which gives the boundary data and the right-hand side.",
     .words = SOLUTION_WORDS},

    {"solver.tolerance", KEY_NUMBER, FIELD(solver.tolerance), "1e-13",
     "The residual to reach, relative to the first. Rounding stops it near 1e-15.",
     .least = 1e-30, .most = 1},
    {"solver.max_cycles", KEY_INTEGER, FIELD(solver.max_cycles), "100",
     "The job fails as `not_converged` after this many cycles.", .least = 1, .most = MOST_CYCLES},
    {"solver.cycle", KEY_CHOICE, FIELD(solver.cycle), "v", "The multigrid cycle.",
     .words = CYCLE_WORDS},
    {"solver.start", KEY_CHOICE, FIELD(solver.start), "zero",
     "With `fmg` the first cycle is a pass of full multigrid.", .words = START_WORDS,
     .is_addition = true},
    {"solver.pre", KEY_INTEGER, FIELD(solver.pre), "3",
     "Smoothing steps before the coarse-grid correction.", .most = 100},
    {"solver.post", KEY_INTEGER, FIELD(solver.post), "3", "Smoothing steps after it.", .most = 100},
    {"solver.omega", KEY_NUMBER, FIELD(solver.omega), "1",
     "Over-relaxes the smoother's sweeps. Poisson's V(3,3) is fastest near 1.25.",
     .least = 0.1, .most = 1.9, .is_addition = true},
    {"solver.coarse_tolerance", KEY_NUMBER, FIELD(solver.coarse_tolerance), "1e-3",
     "How far conjugate gradients, or MINRES, reduce the residual on the coarsest grid.",
     .least = 1e-14, .most = 0.5},
    {"solver.pressure_weight", KEY_NUMBER, FIELD(solver.pressure_weight), "0.3",
     "Damps the pressure's update in the Stokes smoother. Above 0.35 DN's healthy side diverges.",
     .least = 0.01, .most = 1, .is_addition = true},

    {"program.path", KEY_PATH, FIELD(program.path), NULL,
     "In place of a mesh: your own MPI program, built with `exafault-cc`. It runs with your rights.",
     .group = "mesh"},
    {"program.args", KEY_TEXTS, FIELD(program.args), NULL, .help = "Its arguments."},
    {"program.compute", KEY_CHOICE, FIELD(program.compute), NULL,
     "Its time between calls of MPI: from its basic blocks (`counted`, the default), from this "
     "computer's processor time, which does not repeat, or none.", .words = COMPUTE_WORDS},
    {"program.block_flop", KEY_NUMBER, FIELD(program.block_flop), NULL,
     "With `counted`, the operations that one basic block stands for. By default 4.",
     .least = 1e-6, .most = 1e12},
    {"program.host_speed", KEY_NUMBER, FIELD(program.host_flop_per_s), NULL,
     "With `measured`, the flop/s of a core of this computer.", .least = 1, .most = 1e18},
    {"program.eager_limit", KEY_INTEGER, FIELD(program.eager_bytes), NULL,
     "A message of fewer bytes is buffered, so its sender does not wait for the receive. By default 65536.",
     .most = G_MAXINT},
    {"program.spawn_time", KEY_DURATION, FIELD(program.spawn_s), NULL,
     "For `MPI_Comm_spawn` to start its processes. By default 0s.", .most = CENTURY_S},
    {"program.time_limit", KEY_DURATION, FIELD(program.time_limit_s), NULL,
     "It ends as `timed_out` at this simulated time. By default 30d.",
     .least = 1e-9, .most = CENTURY_S},
    {"program.wall_limit", KEY_DURATION, FIELD(program.wall_limit_s), NULL,
     "Or after this time on your computer. By default 10min.", .least = 1, .most = CENTURY_S},

    {"platform.name", KEY_TEXT, FIELD(platform.name), "bgq-midplane", "A built-in platform.",
     .group = "platform"},
    {"platform.file", KEY_PATH, FIELD(platform.file), NULL, "A SimGrid platform file.",
     .group = "platform"},
    {"platform.bandwidth_scale", KEY_NUMBER, FIELD(platform.bandwidth_scale), "1",
     "Multiplies the bandwidth of every link.", .least = 1e-9, .most = 1e9},
    {"platform.latency_scale", KEY_NUMBER, FIELD(platform.latency_scale), "1",
     "Multiplies every latency: of links, messages and reductions.", .most = 1e9},
    {"platform.speed_scale", KEY_NUMBER, FIELD(platform.speed_scale), "1",
     "Multiplies the speed of every host.", .least = 1e-9, .most = 1e9},
    {"platform.slow_hosts", KEY_RECORDS, FIELD(platform.slow_hosts), NULL,
     "Hosts with another speed.", .fields = SLOW_HOST_KEYS, .record_bytes = sizeof(SlowHostKeys)},
    {"platform.weak_links", KEY_RECORDS, FIELD(platform.weak_links), NULL,
     "Links with another bandwidth or latency.",
     .fields = WEAK_LINK_KEYS, .record_bytes = sizeof(WeakLinkKeys)},

    {"job.ranks", KEY_INTEGER, FIELD(job.ranks), NULL,
     "Working MPI ranks. By default, one for each base tetrahedron.", .least = 1, .most = MOST_RANKS},
    {"job.ranks_per_node", KEY_INTEGER, FIELD(job.ranks_per_node), "cores",
     "Ranks on each node. More than its cores share them equally.",
     .least = 1, .most = 100000, .keywords = ONE_OF(KEYWORD_CORES)},
    {"job.mapping", KEY_CHOICE, FIELD(job.mapping), NULL,
     "How ranks are dealt to nodes. By default `block`, or `hostfile` if there is one.",
     .words = MAPPING_WORDS},
    {"job.hostfile", KEY_PATH, FIELD(job.hostfile), NULL,
     .help = "As Slurm, PBS, SGE, Open MPI or MPICH has it, for the mapping `hostfile`."},

    {"spares.nodes", KEY_INTEGER, FIELD(spares.nodes), NULL,
     "Idle nodes held for recovery. By default, as many as the listed faults need, and a "
     "generous number for random and logged ones.", .most = MOST_RANKS},
    {"spares.placement", KEY_CHOICE, FIELD(spares.placement), "near",
     "The free hosts with the fewest or the most hops from the job's middle rank. If boards or racks "
     "fail, those without working nodes come first.",
     .words = SPARE_PLACEMENT_WORDS},
    {"spares.speed_scale", KEY_NUMBER, FIELD(spares.speed_scale), "1",
     "Multiplies the speed of the spare nodes.", .least = 1e-9, .most = 1e9},
    {"spares.repair_time", KEY_DURATION, FIELD(spares.repair_time), "1d",
     "In a campaign, when a failed node comes back as a spare. Within one run none does. A log that has repair times gives the default.",
     .most = CENTURY_S, .keywords = ONE_OF(KEYWORD_NEVER)},

    {"recovery.strategy", KEY_CHOICE, FIELD(recovery.strategy), "dn",
     "After a fault: nothing; local, Dirichlet-Dirichlet or Dirichlet-Neumann recovery; or rollback.",
     .words = STRATEGY_WORDS},
    {"recovery.n_healthy", KEY_INTEGER, FIELD(recovery.n_healthy), "2",
     "Cycles for which the domains stay apart, the paper's n_I. 0 is the same as doing nothing. "
     "`auto` decides from the residuals.", .most = MOST_CYCLES,
     .keywords = ONE_OF(KEYWORD_AUTO)},
    {"recovery.eta", KEY_NUMBER, FIELD(recovery.eta), "4",
     "The superman's strength: each lost rank is split over ceil(eta) spare ranks.",
     .least = 1, .most = 64},
    {"recovery.n_faulty", KEY_INTEGER, FIELD(recovery.n_faulty), NULL,
     "Local cycles on the lost region, the paper's n_F. By default, ceil(eta n_healthy).",
     .least = 1, .most = MOST_CYCLES},
    {"recovery.local", KEY_CHOICE, FIELD(recovery.local), "v", "The superman's solver.",
     .words = LOCAL_SOLVER_WORDS},
    {"recovery.communicator_time", KEY_DURATION, FIELD(recovery.communicator_time), "0s",
     "To revoke, agree and shrink after each loss. `auto` takes it from the platform.",
     .most = CENTURY_S, .keywords = ONE_OF(KEYWORD_AUTO), .is_addition = true},
    {"recovery.setup_time", KEY_DURATION, FIELD(recovery.setup_time), "0s",
     "For the spares to build their data after each loss. `auto` takes it from counted work.",
     .most = CENTURY_S, .keywords = ONE_OF(KEYWORD_AUTO), .is_addition = true},
    {"recovery.corruption", KEY_CHOICE, FIELD(recovery.corruption), "ignore",
     "With `recover` each cycle checks its residuals, and treats a corrupt tetrahedron as lost.",
     .words = CORRUPTION_WORDS, .is_addition = true},
    {"recovery.checkpoint.storage", KEY_CHOICE, FIELD(recovery.checkpoint.storage), "memory",
     "Where checkpoints go: to a partner node, to the file system, or with `multilevel` to the "
     "partner and now and then to the file system too.",
     .words = STORAGE_WORDS},
    {"recovery.checkpoint.interval", KEY_DURATION, FIELD(recovery.checkpoint.interval), NULL,
     "Work between checkpoints, at least a cycle. By default `daly`, if there is a failure rate.",
     .most = CENTURY_S, .keywords = ONE_OF(KEYWORD_YOUNG, KEYWORD_DALY)},
    {"recovery.checkpoint.write_time", KEY_DURATION, FIELD(recovery.checkpoint.write_s), NULL,
     "To write one. By default, from the platform.", .most = CENTURY_S},
    {"recovery.checkpoint.restart_time", KEY_DURATION, FIELD(recovery.checkpoint.restart_s), NULL,
     "To go on from one. By default, as long as the platform takes to write it.", .most = CENTURY_S},
    {"recovery.checkpoint.overlap", KEY_NUMBER, FIELD(recovery.checkpoint.overlap), NULL,
     "The share of a write that hides behind the solve. By default 0.", .most = 1},
    {"recovery.checkpoint.filesystem_interval", KEY_DURATION,
     FIELD(recovery.checkpoint.filesystem_interval_s), NULL,
     "With `multilevel`, work between those that go to the file system too. By default the best "
     "for the faults that lose a copy in memory.", .most = CENTURY_S},
    {"recovery.checkpoint.filesystem_time", KEY_DURATION, FIELD(recovery.checkpoint.filesystem_s), NULL,
     "With `multilevel`, to write or read one there. By default, from the platform.", .most = CENTURY_S},

    {"faults.timing", KEY_CHOICE, FIELD(faults.timing), "cycle_end",
     "When a crash takes effect: at the end of the running cycle or recovery, or at its instant.",
     .words = TIMING_WORDS, .is_addition = true},
    {"faults.detection", KEY_DURATION, FIELD(faults.detection_s), "0s",
     "How long the job takes to learn of a crash.", .most = CENTURY_S},
    {"faults.events", KEY_RECORDS, FIELD(faults.events), NULL,
     "Faults at given times and places.", .fields = EVENT_KEYS, .record_bytes = sizeof(EventKeys)},
    {"faults.random.system_mtbf", KEY_DURATION, FIELD(faults.random.system_mtbf_s), NULL,
     "Mean time between failures of the job's working nodes together.",
     .least = 1e-6, .most = 1e6 * CENTURY_S, .group = "rate"},
    {"faults.random.node_mtbf", KEY_DURATION, FIELD(faults.random.node_mtbf_s), NULL,
     "Mean time between failures of each node by itself.",
     .least = 1e-6, .most = 1e6 * CENTURY_S, .group = "rate"},
    {"faults.random.kind", KEY_CHOICE, FIELD(faults.random.kind), NULL,
     "What each is: by default a `crash`, or a `bit_flip`. Slowdowns must be listed.",
     .words = FAULT_KIND_WORDS},
    {"faults.random.distribution", KEY_CHOICE, FIELD(faults.random.distribution), NULL,
     "Of those times. By default `exponential`.",
     .words = FAMILY_WORDS},
    {"faults.random.shape", KEY_NUMBER, FIELD(faults.random.shape), NULL,
     "Weibull's or gamma's shape, or the lognormal's sigma.", .least = 0.1, .most = 20},
    {"faults.random.domain", KEY_CHOICE, FIELD(faults.random.domain), NULL,
     "What each failure takes with it. By default `node`.",
     .words = DOMAIN_WORDS},
    {"faults.trace.file", KEY_PATH, FIELD(faults.trace.file), NULL,
     .help = "A failure log to replay: CSV, JSON, a workbook or Slurm's output."},
    {"faults.trace.time_column", KEY_TEXT, FIELD(faults.trace.time_column), NULL,
     .help = "The column of times, if its name does not show it."},
    {"faults.trace.location_column", KEY_TEXT, FIELD(faults.trace.location_column), NULL,
     .help = "The column of places, likewise."},
    {"faults.trace.time_unit", KEY_TEXT, FIELD(faults.trace.time_unit), NULL,
     .help = "The unit of times that are bare numbers."},
    {"faults.trace.time_kind", KEY_TEXT, FIELD(faults.trace.time_kind), NULL,
     .help = "`times`, or `gaps` if the numbers are those between failures."},
    {"faults.trace.repair_column", KEY_TEXT, FIELD(faults.trace.repair_column), NULL,
     .help = "The column with the end or the length of each outage, or `none`."},
    {"faults.trace.repair_unit", KEY_TEXT, FIELD(faults.trace.repair_unit), NULL,
     .help = "The unit of such lengths, if they are bare numbers."},
    {"faults.trace.nodes", KEY_INTEGER, FIELD(faults.trace.nodes), NULL,
     "The size of the logged machine, if that is not the platform. The job's nodes then fail as often as its did.",
     .least = 1, .most = 1e9},
    {"faults.trace.date_order", KEY_TEXT, FIELD(faults.trace.date_order), NULL,
     .help = "`dmy`, `mdy` or `ymd`, for dates such as 01/02/2024."},
    {"faults.trace.where", KEY_TEXTS, FIELD(faults.trace.where), NULL,
     .help = "Keeps the rows with `COLUMN=VALUE` or `COLUMN!=VALUE`."},
    {"faults.trace.start", KEY_DURATION, FIELD(faults.trace.start_s), NULL,
     "How far into the log the job starts. By default 0s, and in a campaign anywhere.", .most = CENTURY_S},
    {"faults.trace.time_scale", KEY_NUMBER, FIELD(faults.trace.time_scale), NULL,
     "Multiplies the log's times: 0.1 is a machine that fails ten times as often. By default 1.",
     .least = 1e-12, .most = 1e12},

    {"campaign.work", KEY_DURATION, FIELD(campaign.work_s), NULL,
     "Fault-free solving time to get done.", .least = 1e-6, .most = CENTURY_S},
    {"campaign.replicas", KEY_INTEGER, FIELD(campaign.replicas), NULL,
     "How often it is tried. By default 1000.", .least = 1, .most = 1000000},
    {"campaign.chained", KEY_FLAG, FIELD(campaign.chained), NULL,
     .help = "Whether each solve needs the one before. By default `false`."},
    {"campaign.strategies", KEY_CHOICES, FIELD(campaign.strategies), NULL,
     "Those to compare. By default `recovery.strategy` alone.", .words = STRATEGY_WORDS},
    {"campaign.places", KEY_INTEGER, FIELD(campaign.places), NULL,
     "Places at which a fault's cost is computed, for each cycle of a solve. By default 1.",
     .least = 1, .most = 100},

    {"sweep", KEY_TREE, FIELD(sweep), NULL,
     .help = "What `exafault sweep` varies, such as `{recovery.eta: [1, 2, 4]}`."},
    {"expect", KEY_TREE, FIELD(expect), NULL,
     .help = "Conditions on result fields, such as `{extra_cycles: {max: 1}, status: converged}`."},
    {0},
};
/* clang-format on */

const Key *key_find(const Key *table, const char *name)
{
    for (const Key *key = table; key->name; key++)
        if (strcmp(key->name, name) == 0)
            return key;
    return NULL;
}

bool key_is_solvers(const Key *key)
{
    for (const char *const *section = WORDS("mesh.", "folded.", "problem.", "solver.", "recovery.");
         *section; section++)
        if (g_str_has_prefix(key->name, *section))
            return true;
    return false;
}

static char *describe_type(const Key *key)
{
    switch (key->type) {
    case KEY_INTEGER:
        if (key->least == key->most)
            return g_strdup(text_count(key->most).text);
        return g_strdup_printf("a whole number from %.0f to %.0f", key->least, key->most);
    case KEY_NUMBER:
        return g_strdup_printf("a number from %g to %g", key->least, key->most);
    case KEY_DURATION:
        return g_strdup_printf("a duration from %s to %s, with a unit (" DURATION_UNITS ")",
                               text_duration(key->least).text, text_duration(key->most).text);
    case KEY_CHOICE:
        return text_list_words(key->words);
    case KEY_FLAG:
        return g_strdup("true or false");
    case KEY_CHOICES:
        return g_strdup("a list without repeats");
    case KEY_TEXTS:
        return g_strdup("text, or a list of texts");
    case KEY_TEXT:
        return g_strdup("text");
    case KEY_PATH:
        return g_strdup("a path");
    case KEY_TRIPLE:
        return g_strdup("three whole numbers such as [1, 0, 1]");
    case KEY_RECORDS:
        return g_strdup("a list of maps");
    case KEY_TREE:
        break;
    }
    return g_strdup("a map");
}

char *key_describe(const Key *key)
{
    g_autofree char *type = describe_type(key);
    if (key->type == KEY_CHOICES) {
        g_autofree char *words = text_list_words(key->words);
        return g_strconcat(type, " of ", words, NULL);
    }
    GString *text = g_string_new(type);
    for (const Keyword *keyword = key->keywords; keyword && *keyword; keyword++)
        g_string_append_printf(text, "%s or %s", keyword == key->keywords ? "," : "",
                               KEYWORD_WORDS[*keyword]);
    return g_string_free(text, false);
}

void *key_field(const Key *key, const void *record)
{
    return (void *)((uintptr_t)record + key->offset +
                    (key->keywords ? offsetof(NumberOrKeyword, whole) : 0));
}

Keyword *key_keyword(const Key *key, const void *record)
{
    return key->keywords ? &((NumberOrKeyword *)((uintptr_t)record + key->offset))->keyword : NULL;
}

bool key_has_value(const Key *key, const void *record)
{
    if (key->keywords && *key_keyword(key, record) != KEYWORD_NONE)
        return true;
    const void *field = key_field(key, record);
    switch (key->type) {
    case KEY_NUMBER:
    case KEY_DURATION:
        return *(const double *)field != UNSET;
    case KEY_TEXT:
    case KEY_PATH:
        return *(const char *const *)field != NULL;
    case KEY_TREE:
        return *(const Value *const *)field != NULL;
    case KEY_CHOICES:
    case KEY_TEXTS:
    case KEY_RECORDS:
        return (*(GArray *const *)field)->len > 0;
    default:
        return *(const int *)field != UNSET;
    }
}
