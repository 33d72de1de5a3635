#include "oledctl/sensors/thread.h"

#include <pthread.h>
#include <signal.h>

/* Signals are left to the main thread, whose waits they have to end. */
bool thread_start(void *(*run)(void *), void *argument)
{
	sigset_t all, before;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &before);

	bool has_started = pthread_create(&thread, NULL, run, argument) == 0;

	pthread_sigmask(SIG_SETMASK, &before, NULL);
	if (has_started)
		pthread_detach(thread);
	return has_started;
}
