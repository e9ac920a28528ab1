#include "sim/workload/program.h"

#include "sim/scenario/keys.h"
#include "sim/workload/executable.h"

static bool check_events(Scenario *scenario, GError **error)
{
    const GArray *events = scenario->faults.events;
    for (guint i = 0; i < events->len; i++) {
        const EventKeys *event = &g_array_index(events, EventKeys, i);
        if (event->after_cycle != UNSET || event->exchange != UNSET)
            return FAIL(error, "%s: a program has no cycles; give the fault's time with 'at'",
                        event->place);
        if (scenario_event_has_cube(event) || event->tet != UNSET)
            return FAIL(error, "%s: a program has no mesh; name a 'rank', 'node' or 'host'",
                        event->place);
        if (event->kind == KIND_BIT_FLIP)
            return FAIL(error, "%s: bits flip only in the solver's values; make it a crash",
                        event->place);
    }
    return true;
}

static bool check_keys(Scenario *scenario, GError **error)
{
    const ProgramKeys *keys = &scenario->program;
    bool is_counted = keys->compute == UNSET || keys->compute == COMPUTE_COUNTED;
    const struct {
        bool is_wrong;
        const char *key, *cause;
    } rules[] = {
        {scenario->job.ranks == UNSET, "job.ranks",
         "a program needs job.ranks, or -n on the command line"},
        {scenario->engine != ENGINE_AUTO && scenario->engine != ENGINE_SMPI, "engine",
         "every rank of a program is simulated; remove 'engine'"},
        {scenario_is_campaign(scenario), "campaign.work",
         "a campaign is made of solves; for a program, sweep over 'seed' with random faults"},
        {scenario->job.mapping == MAPPING_TOPOLOGY, "job.mapping",
         "'topology' follows a mesh, which a program lacks; give its order in a hostfile"},
        {scenario_gives(scenario, "faults.timing") && scenario->faults.timing != TIMING_INSTANT,
         "faults.timing", "a program's ranks die at their instant; remove faults.timing"},
        {scenario->faults.random.kind == KIND_BIT_FLIP, "faults.random.kind",
         "bits flip only in the solver's values; make it a crash"},
        {keys->block_flop != UNSET && !is_counted, "program.block_flop",
         "program.block_flop needs program.compute: counted"},
        {(keys->host_flop_per_s != UNSET) != (keys->compute == COMPUTE_MEASURED), "program.compute",
         "program.compute: measured and program.host_speed need each other; 'exafault calibrate' "
         "finds this computer's speed"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(rules); i++)
        if (rules[i].is_wrong)
            return FAIL(error, "%s: %s", scenario_place(scenario, rules[i].key), rules[i].cause);
    return check_events(scenario, error);
}

static void note_unused_keys(Scenario *scenario, GPtrArray *notes)
{
    for (const Key *key = SCENARIO_KEYS; key->name; key++)
        if (key_is_solvers(key) && scenario_gives(scenario, key->name))
            notes_add(notes, "%s is a key of the solver, and does nothing to a program.",
                      key->name);
}

static double or_default(double given, double fallback)
{
    return given == UNSET ? fallback : given;
}

static ProgramKeys with_defaults(ProgramKeys keys)
{
    keys.compute = (int)or_default(keys.compute, COMPUTE_COUNTED);
    keys.block_flop = or_default(keys.block_flop, keys.compute == COMPUTE_COUNTED ? 4 : UNSET);
    keys.eager_bytes = (int)or_default(keys.eager_bytes, 65536);
    keys.spawn_s = or_default(keys.spawn_s, 0);
    keys.time_limit_s = or_default(keys.time_limit_s, 30 * 86400);
    keys.wall_limit_s = or_default(keys.wall_limit_s, 600);
    return keys;
}

static void add_content(GChecksum *checksum, GMappedFile *file)
{
    g_checksum_update(checksum, (const guchar *)g_mapped_file_get_contents(file),
                      (gssize)g_mapped_file_get_length(file));
}

static char *digest_files(const Executable *executable, const GArray *arguments)
{
    g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
    add_content(checksum, executable->content);
    for (guint i = 0; i < arguments->len; i++) {
        const char *path = g_array_index(arguments, char *, i);
        g_autoptr(GMappedFile) file =
            g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_mapped_file_new(path, false, NULL) : NULL;
        if (file)
            add_content(checksum, file);
    }
    return g_strdup(g_checksum_get_string(checksum));
}

bool program_init(Program *program, Scenario *scenario, GPtrArray *notes, GError **error)
{
    *program = (Program){.keys = with_defaults(scenario->program)};
    g_autoptr(Executable) executable =
        check_keys(scenario, error)
            ? executable_read_program(program->keys.path, scenario_place(scenario, "program.path"),
                                      error)
            : NULL;
    if (!executable)
        return false;
    note_unused_keys(scenario, notes);
    program->digest = digest_files(executable, program->keys.args);
    program->spawns = executable->spawns;
    for (guint i = 0; i < executable->needed->len && !program->sanitizer; i++)
        if (g_str_has_prefix(executable_needed(executable, i), "libasan.so"))
            program->sanitizer = g_strdup(executable_needed(executable, i));
    return true;
}

void program_clear(Program *program)
{
    g_clear_pointer(&program->digest, g_free);
    g_clear_pointer(&program->sanitizer, g_free);
}

SubdomainLocator program_locator(const Program *program)
{
    return (SubdomainLocator){.adds_ranks = program->spawns};
}
