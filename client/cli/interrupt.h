/* Ctrl-C and its kin as a flag, so that a command can clean up before the process ends by that signal. */
#ifndef CLI_INTERRUPT_H
#define CLI_INTERRUPT_H

#include <signal.h>

/* Catches SIGINT, SIGTERM and SIGHUP, and ignores SIGPIPE. The same signal again ends the process at once. */
void interrupt_catch(void);

/* The signal that was caught, or 0. Fit for link_options.stop. */
const volatile sig_atomic_t *interrupt_flag(void);

#endif
