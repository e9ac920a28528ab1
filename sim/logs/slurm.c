#include "sim/logs/slurm.h"

#include "sim/base/text.h"

#include <math.h>

static bool has_column(const Rows *rows, const char *name, int *column)
{
    return rows_find_column(rows, name, "", column, NULL);
}

/* -1 if these are not Slurm's events. */
static int node_column(const Rows *rows)
{
    int column = -1;
    bool is_slurms = has_column(rows, "TimeStart", &column) ||
                     (has_column(rows, "Start", &column) && has_column(rows, "Reason", &column));
    return is_slurms && has_column(rows, "NodeName", &column) ? column : -1;
}

bool slurm_drop_cluster_rows(Selection *selection, GError **error)
{
    int column = node_column(selection->rows);
    int reason = -1;
    if (column < 0 && !has_column(selection->rows, "Reason", &reason))
        return true;
    g_autofree bool *keeps = g_new0(bool, selection->kept->len);
    bool keeps_any = false;
    for (guint i = 0; i < selection->kept->len; i++)
        keeps_any |= keeps[i] =
            column >= 0
                ? *selection_field(selection, i, column) != '\0'
                : !g_str_has_prefix(selection_field(selection, i, reason), "Cluster Registered");
    if (!keeps_any)
        return FAIL(error,
                    "%s: all of Slurm's rows are about the whole cluster; give sacctmgr an earlier "
                    "start=DATE",
                    selection->rows->name);
    guint dropped = selection_keep(selection, keeps);
    if (dropped > 0)
        notes_add(selection->notes, "Dropped %u row%s that Slurm wrote about the whole cluster.",
                  dropped, text_plural(dropped));
    return true;
}

void slurm_join_outages(const Selection *selection, GArray *events)
{
    if (node_column(selection->rows) < 0)
        return;
    g_autoptr(GHashTable) latest = g_hash_table_new(g_str_hash, g_str_equal);
    LogEvent *all = &g_array_index(events, LogEvent, 0);
    guint kept = 0;
    for (guint i = 0; i < events->len; i++) {
        LogEvent event = all[i];
        LogEvent *before = g_hash_table_lookup(latest, event.location);
        if (before && fabs(before->time_s + before->repair_s - event.time_s) < 1.5) {
            before->repair_s = event.time_s + event.repair_s - before->time_s;
            continue;
        }
        all[i] = all[kept];
        all[kept] = event;
        g_hash_table_insert(latest, event.location, &all[kept++]);
    }
    guint joined = events->len - kept;
    if (joined > 0)
        notes_add(selection->notes,
                  "Joined %u row%s to the outage that had just ended on the same node.", joined,
                  text_plural(joined));
    g_array_set_size(events, kept);
}
