/* The solves that studies need. Equal ones, such as a shared baseline, are done once. With a
 * folder, each is stored as soon as it ends and is never done again: that is how a study resumes,
 * and how shards meet. */
#pragma once

#include "sim/runner/batch.h"

typedef struct SolveCache SolveCache;

/* `folder` may be NULL. */
SolveCache *solve_cache_create(const char *folder);
void solve_cache_free(SolveCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveCache, solve_cache_free)

/* The outcome, from memory or from the folder, which the cache keeps. If there is none yet, NULL,
 * and the next solve_cache_run does the solve; its job must live until then. */
const Outcome *solve_cache_get(SolveCache *cache, const SolveRequest *request);

/* Does the solves that were asked for and are missing. */
bool solve_cache_run(SolveCache *cache, const BatchOptions *options, GError **error);
