/* What `sacctmgr show event` prints beside failures. Other logs are left as they are. */
#pragma once

#include "sim/logs/event.h"
#include "sim/logs/selection.h"

/* Drops the rows about the whole cluster. An error if no other is left. */
bool slurm_drop_cluster_rows(Selection *selection, GError **error);

/* Slurm begins a new row when a node that is out changes its state or reason. Joins those among
 * events that are in time order. */
void slurm_join_outages(const Selection *selection, GArray *events);
