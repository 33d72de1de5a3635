#include "daemon/text/library.h"

#include <pthread.h>

#include "daemon/base/log.h"

bool library_load(struct lazy_library *library)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

	pthread_mutex_lock(&lock);
	if (!library->loaded)
		library->loaded = library_open(library->file, library->names, library->table);

	bool loaded = library->loaded;

	if (!loaded && !library->warned) {
		log_warning("%s: %s; install that library", library->consequence, dlerror());
		library->warned = true;
	}
	pthread_mutex_unlock(&lock);
	return loaded;
}
