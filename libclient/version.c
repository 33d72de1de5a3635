/* What the daemon at the other end can do. */
#include "libclient/handle.h"

int oled_get_protocol_version(const struct oled *oled)
{
	return oled->version;
}
