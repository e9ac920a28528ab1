#include "sim/logs/columns.h"

#include "sim/base/text.h"
#include "sim/logs/names.h"
#include "sim/logs/times.h"

#include <string.h>

static const char *const TIME_WORDS[] = {"time",  "timestamp", "datetime", "date",
                                         "epoch", "when",      "ts",       "t",
                                         "at",    "eventtime", "utc",      NULL};
static const char *const START_WORDS[] = {"start", "started",  "starttime", "begin",
                                          "first", "occurred", "timestart", NULL};
static const char *const FAILURE_WORDS[] = {"event",  "failure",  "fault", "failed",
                                            "fail",   "crash",    "down",  "outage",
                                            "opened", "detected", "from",  NULL};
static const char *const END_WORDS[] = {
    "end",      "ended",    "endtime",   "timeend",  "stop",     "fixed", "repair", "repaired",
    "resolved", "recovery", "recovered", "restored", "up",       "to",    "until",  "closed",
    "cleared",  "resumed",  "returned",  "back",     "finished", NULL};
static const char *const LENGTH_WORDS[] = {"duration", "downtime", "down",   "outage",
                                           "ttr",      "mttr",     "repair", NULL};
static const char *const UNRELATED_WORDS[] = {
    "install",  "installed", "installation", "purchase", "purchased", "manufactured",
    "warranty", "deployed",  "commissioned", "boot",     "updated",   "modified",
    "exported", "last",      "zone",         "id",       NULL};

typedef struct {
    const Selection *selection;
    ColumnContents *contents;
} Table;

/* From 0 for a column that is no candidate. */
typedef int Grade(const Table *table, int column);

static const char *name_of(const Table *table, int column)
{
    return rows_column_name(table->selection->rows, column);
}

static bool holds_dates(const Table *table, int column)
{
    const ColumnContents *contents = &table->contents[column];
    double number = 0;
    return contents->kind >= FIELD_DAY ||
           (text_to_number(contents->example, &number) && field_stamp_unit(number, number) &&
            (name_has(name_of(table, column), TIME_WORDS) ||
             name_has(name_of(table, column), START_WORDS) ||
             name_has(name_of(table, column), END_WORDS)));
}

enum { UNNAMED = 1, NAMED_OTHERWISE, NAMED_TIME, NAMED_FAILURE };

static int name_grade(const char *name)
{
    if (name_has(name, END_WORDS) || name_has(name, UNRELATED_WORDS))
        return 0;
    if (name_has(name, START_WORDS) || name_has(name, FAILURE_WORDS))
        return NAMED_FAILURE;
    return name_has_only(name, TIME_WORDS) ? NAMED_TIME
           : name_has(name, TIME_WORDS)    ? NAMED_OTHERWISE
                                           : UNNAMED;
}

/* Things do not all fail at one time, though they may all have been installed then. */
static int date_grade(const Table *table, int column)
{
    int grade = holds_dates(table, column) ? name_grade(name_of(table, column)) : 0;
    return table->contents[column].is_constant && grade < NAMED_TIME ? 0 : grade;
}

/* Of a name above numbers: times come before gaps, and those before a bare unit. */
static int number_name_grade(const char *name)
{
    if (times_name_gaps(name))
        return NAMED_OTHERWISE;
    if (name_grade(name) == 0 || name_has(name, WORDS("duration", "down", "since", "elapsed")))
        return 0;
    if (name_has(name, TIME_WORDS))
        return MAX(name_grade(name), NAMED_TIME);
    g_auto(GStrv) words = name_words(name);
    return name_has(name, START_WORDS) ||
           (words[0] && !words[1] && strlen(words[0]) > 2 && text_time_unit(words[0]) > 0);
}

static int number_grade(const Table *table, int column)
{
    return table->contents[column].kind == FIELD_NUMBER && !holds_dates(table, column)
               ? number_name_grade(name_of(table, column))
               : 0;
}

/* Whether numbers, such as a spreadsheet's dates, stand under any name of a time. */
static int numbered_time_grade(const Table *table, int column)
{
    return table->contents[column].kind == FIELD_NUMBER &&
           name_has(name_of(table, column), TIME_WORDS);
}

static int figure_grade(const Table *table, int column)
{
    return holds_dates(table, column) ? 2 : table->contents[column].kind == FIELD_NUMBER;
}

static int location_grade(const Table *table, int column)
{
    const char *name = name_of(table, column);
    FieldKind kind = table->contents[column].kind;
    if (name_has(name, WORDS("kind", "type", "count", "state", "status", "level", "time")) ||
        kind > FIELD_NUMBER)
        return 0;
    if (name_has(name, WORDS("location", "loc")))
        return 3;
    if (!name_has(name, WORDS("node", "nodeid", "nodename", "nodenum", "nodelist", "host",
                              "hostname", "hostlist", "server", "machine")) &&
        !(kind == FIELD_TEXT && name_has(name, WORDS("nodes", "hosts", "instance"))))
        return 0;
    g_auto(GStrv) words = name_words(name);
    return 1 + (!words[1] ||
                (!words[2] && g_strv_contains(WORDS("id", "name", "list", "number"), words[1])));
}

static bool names_end(const char *name)
{
    return name_has(name, END_WORDS) && !name_has(name, LENGTH_WORDS);
}

bool columns_hold_ends(const Selection *selection, const Columns *columns)
{
    ColumnContents contents = selection_contents(selection, columns->repair.column);
    double number = 0;
    return contents.kind >= FIELD_DAY ||
           names_end(rows_column_name(selection->rows, columns->repair.column)) ||
           (text_to_number(contents.example, &number) && field_stamp_unit(number, number));
}

/* An end is better than a length, whose unit may be unknown. */
static int repair_grade(const Table *table, int column)
{
    const char *name = name_of(table, column);
    FieldKind kind = table->contents[column].kind;
    if (name_has(name, UNRELATED_WORDS) || times_name_gaps(name))
        return 0;
    if (holds_dates(table, column))
        return name_has(name, END_WORDS) ? 2 : 0;
    if (kind == FIELD_NUMBER && names_end(name) && name_has(name, WORDS("end", "stop")))
        return 2;
    double seconds = 0;
    return name_has(name, LENGTH_WORDS) &&
           !name_has(name, WORDS("cost", "count", "code", "nodes")) &&
           (kind == FIELD_NUMBER || field_clock_length(table->contents[column].example, &seconds));
}

typedef struct {
    int best, grade; /* the first column with the highest grade, and that */
    int ties, count; /* of the columns with that grade, and with any */
} Ranking;

static Ranking rank(const Table *table, Grade *grade_of)
{
    Ranking ranking = {.best = NO_COLUMN};
    for (int column = 0; column < (int)table->selection->rows->columns->len; column++) {
        int grade = grade_of(table, column);
        ranking.count += grade > 0;
        if (grade > ranking.grade)
            ranking = (Ranking){column, grade, 0, ranking.count};
        ranking.ties += grade > 0 && grade == ranking.grade;
    }
    return ranking;
}

/* Those with at least this grade, each with a value. The caller frees them. */
static char *list_candidates(const Table *table, Grade *grade_of, int least)
{
    GString *list = g_string_new(NULL);
    for (int column = 0; column < (int)table->selection->rows->columns->len && list->len < 400;
         column++)
        if (grade_of(table, column) >= least)
            g_string_append_printf(list, "%s'%.60s' (such as %.30s)", list->len ? ", " : "",
                                   name_of(table, column), table->contents[column].example);
    return g_string_free(list, false);
}

static int time_grade(const Table *table, int column)
{
    return MAX(date_grade(table, column), number_grade(table, column) >= NAMED_TIME);
}

/* A date without a time of day takes it from the next column, or from the one before. */
static TimeColumns with_clock(const Table *table, int column)
{
    int count = (int)table->selection->rows->columns->len;
    const int others[] = {column + 1, column - 1, column + 2};
    for (size_t i = 0;
         column >= 0 && table->contents[column].kind == FIELD_DAY && i < G_N_ELEMENTS(others); i++)
        if (others[i] >= 0 && others[i] < count && table->contents[others[i]].kind == FIELD_CLOCK &&
            !name_has(name_of(table, others[i]),
                      WORDS("duration", "downtime", "length", "elapsed")))
            return (TimeColumns){column, others[i]};
    return (TimeColumns){column, NO_COLUMN};
}

/* Dates beat bare numbers, unless only the numbers are called times. Among dates the name must
 * decide, and a bare "date" does not against one that has a time of day. */
static int settle_time(const Table *table)
{
    if (table->selection->rows->columns->len == 1)
        return 0;
    Ranking dates = rank(table, date_grade);
    Ranking numbers = rank(table, number_grade);
    if (dates.count == 0)
        return numbers.ties == 1 &&
                       (numbers.grade > UNNAMED || (rank(table, figure_grade).grade < 2 &&
                                                    rank(table, numbered_time_grade).count == 0))
                   ? numbers.best
                   : NO_COLUMN;
    if (dates.count == 1)
        return dates.grade == UNNAMED && numbers.grade >= NAMED_TIME ? NO_COLUMN : dates.best;
    bool is_vague = dates.grade == NAMED_TIME && table->contents[dates.best].kind == FIELD_DAY &&
                    with_clock(table, dates.best).clock == NO_COLUMN;
    return dates.ties == 1 && dates.grade >= NAMED_TIME && !is_vague ? dates.best : NO_COLUMN;
}

static bool find_named(const Rows *rows, const char *given, const char *option,
                       TimeColumns *columns, GError **error)
{
    g_auto(GStrv) names = g_strsplit(given, "+", 2);
    return rows_find_column(rows, *given ? names[0] : given, option, &columns->column, error) &&
           (!strchr(given, '+') ||
            rows_find_column(rows, names[1], option, &columns->clock, error));
}

static bool find_time(const Table *table, TimeColumns *time, GError **error)
{
    const Rows *rows = table->selection->rows;
    const LogOptions *options = table->selection->options;
    const char *option = log_option_name(options, "time-column");
    if (options->time_column)
        return find_named(rows, options->time_column, option, time, error);
    *time = with_clock(table, settle_time(table));
    if (time->column != NO_COLUMN)
        return true;
    g_autofree char *candidates =
        list_candidates(table, rank(table, time_grade).count > 1 ? time_grade : figure_grade, 1);
    g_autofree char *names = rows_list_columns(rows);
    if (!*candidates)
        return FAIL(error,
                    "%s: none of the columns %.400s holds dates or numbers; if one has the times "
                    "of failure, name it with %s",
                    rows->name, names, option);
    return FAIL(
        error, "%s: it is not clear which column holds the time of failure; choose from %s with %s",
        rows->name, candidates, option);
}

static bool find_location(const Table *table, int *column, GError **error)
{
    const Selection *selection = table->selection;
    const char *option = log_option_name(selection->options, "location-column");
    if (selection->options->location_column)
        return rows_find_column(selection->rows, selection->options->location_column, option,
                                column, error);
    Ranking ranking = rank(table, location_grade);
    *column = ranking.best;
    if (ranking.ties < 2)
        return true;
    g_autofree char *candidates = list_candidates(table, location_grade, ranking.grade);
    if (!selection->options->in_scenario)
        notes_add(selection->notes, "The place of failure could be any of %s; %s chooses.",
                  candidates, option);
    return !selection->options->in_scenario || FAIL(error,
                                                    "%s: it is not clear which column holds the "
                                                    "place of failure; choose from %s with %s",
                                                    selection->rows->name, candidates, option);
}

static bool find_repair(const Table *table, Columns *columns, GError **error)
{
    const Selection *selection = table->selection;
    const char *given = selection->options->repair_column;
    const char *option = log_option_name(selection->options, "repair-column");
    if (given)
        return strcmp(given, "none") == 0 ||
               find_named(selection->rows, given, option, &columns->repair, error);
    table->contents[columns->time.column] = (ColumnContents){.example = ""};
    if (columns->time.clock != NO_COLUMN)
        table->contents[columns->time.clock] = (ColumnContents){.example = ""};
    Ranking ranking = rank(table, repair_grade);
    g_autofree char *candidates = list_candidates(table, repair_grade, MAX(ranking.grade, 1));
    if (ranking.ties > 1)
        notes_add(selection->notes,
                  "No repair times were read, since they could be any of %s; %s chooses.",
                  candidates, option);
    else
        columns->repair = with_clock(table, ranking.best);
    return true;
}

bool columns_find(const Selection *selection, Columns *columns, GError **error)
{
    *columns = (Columns){{NO_COLUMN, NO_COLUMN}, {NO_COLUMN, NO_COLUMN}, NO_COLUMN};
    guint count = selection->rows->columns->len;
    g_autofree ColumnContents *contents = g_new0(ColumnContents, count + 1);
    for (guint column = 0; column < count; column++)
        contents[column] = selection_contents(selection, (int)column);
    Table table = {selection, contents};
    return find_time(&table, &columns->time, error) &&
           find_location(&table, &columns->location, error) && find_repair(&table, columns, error);
}

bool columns_is_header(const GPtrArray *fields, const void *options)
{
    const char *given = ((const LogOptions *)options)->time_column;
    g_autofree char *first = given ? g_strndup(given, strcspn(given, "+")) : NULL;
    bool has_time = false;
    for (guint i = 0; i < fields->len; i++) {
        const char *field = fields->pdata[i];
        if ((g_ascii_isdigit(*field) && !g_ascii_isalpha(field[strspn(field, "0123456789")])) ||
            field_kind(field) >= FIELD_DAY)
            return false;
        has_time |= number_name_grade(field) > 0 || name_has(field, TIME_WORDS) ||
                    (given && (name_equals(field, given) || name_equals(field, first)));
    }
    return has_time;
}

void columns_add_text(const Rows *rows, guint row, TimeColumns columns, GPtrArray *texts)
{
    g_autofree char *text = g_strjoin(" ", rows_field(rows, row, columns.column),
                                      rows_field(rows, row, columns.clock), NULL);
    /* Digits of full width become plain ones. */
    char *plain = g_str_is_ascii(text) ? NULL : g_utf8_normalize(text, -1, G_NORMALIZE_NFKC);
    g_ptr_array_add(texts, g_strstrip(plain ? plain : g_steal_pointer(&text)));
}

char *columns_name(const Rows *rows, TimeColumns columns)
{
    if (columns.column == NO_COLUMN)
        return NULL;
    return g_strjoin("+", rows_column_name(rows, columns.column),
                     columns.clock == NO_COLUMN ? NULL : rows_column_name(rows, columns.clock),
                     NULL);
}
