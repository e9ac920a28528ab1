/* The solves and probes that studies need. Equal ones, such as a shared baseline, are done once.
 * With a folder, each is stored as soon as it ends, and is not done again by the same build: that
 * is how a study resumes, and how shards meet. */
#pragma once

#include "sim/runner/batch.h"

typedef struct SolveCache SolveCache;

/* Both may be NULL. The launcher is for native solves, and must outlive the cache. */
SolveCache *solve_cache_create(const char *folder, const char *launcher);
void solve_cache_free(SolveCache *cache);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(SolveCache, solve_cache_free)

/* The outcome or trajectory, from memory or from the folder, which the cache keeps. If there is
 * none yet, NULL, and the next solve_cache_run does the work; the job must live until then. */
const Outcome *solve_cache_get(SolveCache *cache, const SolveRequest *request);
const Trajectory *solve_cache_probe(SolveCache *cache, const Job *job, const Probe *probe);

/* A new list, with a sentence for each missing solve whose stored file could not be reused. */
GPtrArray *solve_cache_repeats(const SolveCache *cache);

/* Does what was asked for and is missing, with the cache's launcher. */
bool solve_cache_run(SolveCache *cache, const BatchOptions *options, GError **error);
