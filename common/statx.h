/* struct statx, which musl has only since 1.2.5. The kernel's header clashes with theirs. */
#pragma once

#include <sys/stat.h>

#ifndef STATX_BASIC_STATS
#include <linux/stat.h>
#endif
