#include "sim/logs/dates.h"
#include "sim/logs/log.h"
#include "tests/unit/support.h"

static const LogEvent *event_of(const Log *log, guint i)
{
    return &g_array_index(log->events, LogEvent, i);
}

static Log *parse(const char *text, const LogOptions *options, GError **error)
{
    g_autoptr(GString) bytes = g_string_new(text);
    return log_parse("log", bytes, options, error);
}

TEST(dates_are_read_in_their_many_spellings)
{
    static const char *const SPELLINGS[] = {"2013-04-02 22:40:36",
                                            "2013-04-02T22:40:36Z",
                                            "2013/4/2 22:40:36.000",
                                            "2013-04-03T00:40:36+02:00",
                                            "2013-04-02 17:40:36 -0500",
                                            "2013-04-02-22.40.36.000000",
                                            "20130402T224036",
                                            "02.04.2013 22:40:36",
                                            "2/4/13 10:40:36 PM",
                                            "Tue Apr  2 22:40:36 2013",
                                            "April 2nd, 2013 at 10:40:36 pm",
                                            "02-Apr-2013 23:40:36 CET"};
    for (size_t i = 0; i < G_N_ELEMENTS(SPELLINGS); i++) {
        Moment moment = {0};
        if (!date_parse(SPELLINGS[i], ORDER_DMY, &moment))
            fail_msg("%s", SPELLINGS[i]);
        assert_near(moment.unix_s, 1364942436, 0);
    }
    static const char *const NO_DATES[] = {"2013-02-30",          "2013-04-02 25:00", "3.8955",
                                           "1364942436",          "2013-04",          "node-1-2",
                                           "2013-04-02 10:00 XYZ"};
    for (size_t i = 0; i < G_N_ELEMENTS(NO_DATES); i++)
        assert_false(date_parse(NO_DATES[i], ORDER_DMY, &(Moment){0}));
}

TEST(logs_of_many_shapes_give_the_same_events)
{
    static const char *const LOGS[] = {
        "time,node\n2024-03-13 01:30,b\n2024-03-13 00:00,a\n",
        "Failures, spring\n# exported\n\nHost Name;Start Time;End Time\n a ;13.03.2024 "
        "00:00;x\n;;\n\"b\";13.03.2024 01:30;y",
        "sep=|\nDate|Time|Location\n03/13/2024|12:00 AM|a\n03/13/2024|1:30 AM|b\n",
        "node\ttime (h)\na\t0\nb\t1,5\n",
        "when,host\n0 s,a\n90 min,b\nsoon,c\n",
        "[{\"ts\": 1710288000000, \"at_site\": null, \"node\": {\"name\": \"a\"}}, {\"ts\": "
        "1710293400000, \"node\": {\"name\": \"b\"}}]",
        "{\"log\": [{\"timeMinutes\": 0, \"host\": \"a\"}, {\"timeMinutes\": 90, \"host\": "
        "\"b\"}]}",
        "{\"days\": 0, \"host\": \"a\"}\n{\"days\": 0.0625, \"host\": \"b\"}\n",
    };
    for (size_t i = 0; i < G_N_ELEMENTS(LOGS); i++) {
        g_autoptr(GError) error = NULL;
        g_autoptr(Log) log = parse(LOGS[i], &(LogOptions){0}, &error);
        assert_string_equal(error ? error->message : "", "");
        assert_int_equal(log->events->len, 2);
        assert_near(event_of(log, 0)->time_s, 0, 0);
        assert_near(event_of(log, 1)->time_s, 5400, 1e-6);
        assert_string_equal(event_of(log, 1)->location, "b");
    }
}

TEST(what_is_ambiguous_names_the_option_that_settles_it)
{
    static const char *const CASES[][2] = {
        {"time\n01/02/2024\n03/04/2024\n", "--date-order"},
        {"time\n13/02/2024\n02/13/2024\n14/02/2024\n", "--date-order"},
        {"time\n1.5\n2.5\n", "--time-unit"},
        {"time;x\n1,500;a\n2,250;b\n", "decimals or thousands"},
        {"time,timestamp\n1 s,2 s\n", "--time-column"},
        {"a,b\n1,2\n", "--time-column"},
        {"time,state\n1 s,node down\n2 s,node up\n", "--where 'state=node down'"},
        {"time,cause\n1 s,disk, again\n", "log:2: 3 fields"},
        {"time,cause\n1 s,\"disk\n", "never closed"},
        {"time\nsoon\nlater\n", "neither a date nor a number"},
        {"[{\"time\": 1,}]", "not valid JSON"},
        {"time,node\n", "no rows"},
    };
    for (size_t i = 0; i < G_N_ELEMENTS(CASES); i++) {
        GError *error = NULL;
        assert_null(parse(CASES[i][0], &(LogOptions){0}, &error));
        assert_refused(&error, CASES[i][1]);
    }
}

TEST(options_choose_columns_rows_and_orders)
{
    g_autoptr(GPtrArray) filters = g_ptr_array_new_with_free_func(g_free);
    g_ptr_array_add(filters, g_strdup("Kind!=soft|test"));
    LogOptions options = {"seen", "3", NULL, "mdy", .filters = filters};
    g_autoptr(Log) log = parse(
        "seen,kind,x\n01/02/2024,hard,a\n01/03/2024,SOFT,b\n01/04/2024,hard,N/A\n", &options, NULL);
    assert_int_equal(log->events->len, 2);
    assert_near(event_of(log, 1)->time_s, 2 * 86400, 0);
    assert_string_equal(event_of(log, 1)->location, "");
    assert_string_equal(log->notes->pdata[1], "Dropped 1 row without Kind!=soft|test.");
}

int main(void)
{
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(dates_are_read_in_their_many_spellings),
        cmocka_unit_test(logs_of_many_shapes_give_the_same_events),
        cmocka_unit_test(what_is_ambiguous_names_the_option_that_settles_it),
        cmocka_unit_test(options_choose_columns_rows_and_orders),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
