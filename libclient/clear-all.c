/* Clearing main, and removing every other layer that the user may. */
#include <inttypes.h>
#include <string.h>
#include <unistd.h>

#include "libclient/handle.h"

static bool is_private(const char *layer)
{
	return layer[0] == '.';
}

static bool is_among(const char *const *names, const char *name)
{
	for (; names && *names; names++)
		if (strcmp(*names, name) == 0)
			return true;
	return false;
}

static bool is_listed(const struct oled_list *layers, const char *name)
{
	for (size_t row = 0; row < oled_list_get_count(layers); row++)
		if (strcmp(oled_list_get_text(layers, row, "name"), name) == 0)
			return true;
	return false;
}

/* Whether a listed layer is another's. If so, @why gets the sentence for the user. */
static bool must_stay(const char *name, int64_t uid, const char *const *used, struct error *why)
{
	if (is_private(name) && !is_among(used, name)) {
		error_format(why, EPERM,
			     "left the layer \"%s\", which is private to a running program; "
			     "end that program",
			     name);
		return true;
	}
	if (!is_private(name) && geteuid() != 0 && uid != geteuid()) {
		error_format(why, EPERM,
			     "left the layer \"%s\", which belongs to user %" PRId64
			     "; they or root can remove it",
			     name, uid);
		return true;
	}
	return false;
}

/* A layer that the frame has touched can be removed even if it expires before the commit. */
static int remove_if_present(struct oled *oled, const char *layer)
{
	int result = oled_select_layer(oled, layer);

	if (result >= 0)
		result = oled_layer_set_visible(oled, false);
	return result < 0 ? result : oled_layer_remove(oled);
}

static int remove_listed(struct oled *oled, const struct oled_list *layers, const char *const *used,
			 oled_warning_handler warn, void *data)
{
	int result = 0;

	for (size_t row = 0; row < oled_list_get_count(layers) && result >= 0; row++) {
		const char *name = oled_list_get_text(layers, row, "name");
		struct error why;

		if (strcmp(name, PROTOCOL_MAIN_LAYER) == 0)
			continue;
		if (!must_stay(name, oled_list_get_number(layers, row, "uid"), used, &why))
			result = remove_if_present(oled, name);
		else if (warn)
			warn(name, why.text, data);
	}
	return result;
}

/* Those that the open frame has yet to make. */
static int remove_unlisted(struct oled *oled, const struct oled_list *layers,
			   const char *const *used)
{
	int result = 0;

	for (; used && *used && result >= 0; used++)
		if (!is_listed(layers, *used))
			result = remove_if_present(oled, *used);
	return result;
}

int oled_clear_all(struct oled *oled, const char *const *used, oled_warning_handler warn,
		   void *data)
{
	struct oled_list *layers;
	char selected[sizeof(oled->layer)];
	int result = oled_list_fetch(oled, OLED_LIST_LAYERS, &layers);

	if (result < 0)
		return result;
	memcpy(selected, oled->layer, sizeof(selected));
	result = oled_select_layer(oled, PROTOCOL_MAIN_LAYER);
	if (result >= 0)
		result = oled_clear(oled, NULL);
	if (result >= 0)
		result = remove_listed(oled, layers, used, warn, data);
	if (result >= 0)
		result = remove_unlisted(oled, layers, used);
	oled_list_free(layers);

	int reselected = oled_select_layer(oled, selected);

	return result < 0 ? result : reselected;
}
