/* Ctrl-C and its kin as a flag, so that a command can clean up before the process ends by that signal. */
#ifndef CLI_PROCESSES_INTERRUPT_H
#define CLI_PROCESSES_INTERRUPT_H

#include <signal.h>

#include "common/error.h"

/* Catches SIGINT, SIGTERM and SIGHUP, and ignores SIGPIPE. Cleaning up may then take a few seconds at most.
 */
void interrupt_catch(void);

/* The signal that was caught, or 0. Fit for link_options.stop. */
const volatile sig_atomic_t *interrupt_flag(void);
/* STATUS_CANCELLED once one was caught. */
enum status interrupt_status(struct error *error);

/* Ends the process by the signal that was caught, if any, so that a shell's loop stops too. */
void interrupt_obey(void);

#endif
