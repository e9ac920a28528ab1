/* The computer that runs the program, as opposed to the one that is simulated. */
#pragma once

/* Cores that this process may use. */
int computer_cores(void);

/* Memory that can be had now without swapping, within any control group's limit. */
double computer_free_bytes(void);

/* Seconds on a monotonic clock. */
double computer_clock_s(void);

/* The largest resident size of this process so far. */
double computer_peak_bytes(void);

/* A digest of its name, its processor and its cores. The caller frees it. */
char *computer_identity(void);

/* The memory that its control groups leave a process; infinite without a limit. `membership` is the
 * text of /proc/self/cgroup, and `mount` the folder of the groups. */
double computer_cgroup_bytes(const char *membership, const char *mount);
