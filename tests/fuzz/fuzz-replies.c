/* Any bytes as what a daemon answers to each kind of call. */
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

#include "libclient/handle.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static volatile size_t sink;

static void read_list(const struct oled_list *list)
{
	const char *key;

	for (size_t row = 0; row < oled_list_get_count(list); row++)
		for (size_t i = 0; (key = oled_list_get_key(list, row, i)); i++)
			sink = strlen(oled_list_get_text(list, row, key)) +
			       (size_t)oled_list_get_number(list, row, key);
}

static void make_calls(struct oled *oled)
{
	struct oled_image *image;
	struct oled_list *list;
	struct oled_box box;

	oled_set_layer_restoring(oled, 1);
	oled_select_layer(oled, "a");
	oled_clear(oled, NULL);
	oled_sync(oled);
	oled_layer_get_box(oled, &box);
	oled_measure_text(oled, NULL, NULL, "", &box);
	if (oled_screenshot(oled, &image) == 0) {
		int count = oled_image_get_width(image) * oled_image_get_height(image);

		sink = oled_image_get_gray(image)[count - 1];
		oled_image_free(image);
	}
	if (oled_list_fetch(oled, OLED_LIST_LAYERS, &list) == 0) {
		read_list(list);
		oled_list_free(list);
	}
	if (oled_wake(oled) < 0 && strpbrk(oled_error(oled), "\n\r\033"))
		abort();
	oled_draw_gauge(oled, NULL, NULL, 1);
	oled_commit(oled);
	oled_dispatch(oled);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
	struct oled *oled = oled_new();
	int ends[2];

	if (!oled || socketpair(AF_UNIX, SOCK_STREAM, 0, ends) < 0)
		abort();
	send(ends[1], data, size, MSG_DONTWAIT);
	shutdown(ends[1], SHUT_WR);
	oled->link.fd = ends[0];
	oled->link.state = LINK_GREETING;
	exchange_add(oled, &(struct message){ .type = REQUEST_HELLO, .version = 1 },
		     PURPOSE_WELCOME);
	oled->link.is_connecting = true;
	link_connect(oled);
	oled_set_nonblocking(oled, size % 2 != 0);
	make_calls(oled);
	oled_free(oled);
	close(ends[1]);
	return 0;
}
