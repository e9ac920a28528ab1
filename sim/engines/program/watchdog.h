/* Turns what would end or hang this process into an outcome: a crash, a sanitizer's report, an exit
 * from inside the C library, and a loop that calls nothing. */
#pragma once

/* After SimGrid has set its own handlers. `last_words` must be safe in a signal handler; it is for
 * when the program has done too much damage for an outcome, and is given a text without quotes. */
void watchdog_start(void (*last_words)(const char *text));
