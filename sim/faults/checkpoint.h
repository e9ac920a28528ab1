/* What checkpoints cost, how often they are taken, and where a solve keeps them. */
#pragma once

#include "sim/job/job.h"

typedef struct {
    double write_s, restart_s;
    double interval_s; /* of work between two */
} CheckpointPolicy;

/* `partner_copy_s` is the time for every node to send its solution to its partner. */
CheckpointPolicy checkpoint_policy(const Job *job, double partner_copy_s);

json_t *checkpoint_describe(const CheckpointPolicy *policy);

/* Bytes of solution on a host. */
double checkpoint_host_bytes(const Job *job, int host);

/* Node k keeps the copy of node k - offset. These are the offsets worth trying: a rack or more, or
 * as much as a smaller job allows, and among them those of one hop on a torus. */
GArray *checkpoint_partner_offsets(const Job *job);

/* Saved cells. It stands for the partners' memory or the file system, and no fault touches it. */
typedef GHashTable Vault; /* of GBytes, by CellId */

Vault *vault_create(void);
void vault_save(Vault *vault, const Region *region);

/* Gives the region's cells their saved values, or zero if there are none. */
void vault_restore(Vault *vault, Region *region);
