/* One failure in a log. */
#pragma once

typedef struct {
    double time_s;   /* dates count from the first event, numbers from zero */
    char *location;  /* "" if it has none; it may be a list of nodes */
    double repair_s; /* how long it was down; NaN if the log does not say */
} LogEvent;
