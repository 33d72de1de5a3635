/* What a client of protocol 2 is told of its layers and keys, and how it gets its place back. */
#include <signal.h>
#include <string.h>

#include "tests/support/session.h"
#include "tests/support/suite.h"
#include "tests/support/wire.h"

#define STEP(fd, ...) wire_call((fd), (struct message){ __VA_ARGS__ }, REPLY_OK)

struct order {
	uint8_t bytes[ORDER_SIZE];
};

static const struct message commit = { .type = REQUEST_COMMIT };
static const struct box corner = { 2, 3, 20, 10 };

static void start(void)
{
	session_start("ssd1306-128x64", "");
}

static int join(const char *layer)
{
	int fd = wire_greet_as(2);

	STEP(fd, .type = REQUEST_SELECT, .name = bytes_from_text(layer));
	return fd;
}

static struct message expect(int fd, unsigned int type)
{
	struct message message = wire_read(fd);

	ck_assert_uint_eq(message.type, type);
	return message;
}

static struct message expect_layer(int fd, unsigned int type, const char *name)
{
	struct message event = expect(fd, type);

	ck_assert_uint_eq(event.layer.size, strlen(name));
	ck_assert_mem_eq(event.layer.data, name, strlen(name));
	return event;
}

static struct order copy_order(struct message event)
{
	struct order order;

	memcpy(order.bytes, event.order.data, ORDER_SIZE);
	return order;
}

static struct order commit_and_get_order(int fd)
{
	struct order order = copy_order(wire_call(fd, commit, EVENT_SETUP));

	expect(fd, REPLY_STATE);
	return order;
}

static void set_defaults(int fd)
{
	STEP(fd, .type = REQUEST_SET_DEFAULTS, .box = corner, .opacity = 255, .visible = 1);
}

static void set_order(int fd, struct order order)
{
	STEP(fd, .type = REQUEST_SET_ORDER, .order = { order.bytes, ORDER_SIZE });
}

static struct order make_layer(int fd)
{
	STEP(fd, .type = REQUEST_SET_BOX, .box = corner);
	return commit_and_get_order(fd);
}

static void assert_stack(const char *names)
{
	assert_runs("test \"$(oledctl layers | grep -o 'is-[a-z]*' | xargs)\" = '%s'", names);
}

START_TEST(a_commit_describes_the_layers_that_it_touched_and_the_selected_one)
{
	int fd = join("idle");

	make_layer(fd);
	STEP(fd, .type = REQUEST_SELECT, .name = bytes_from_text("busy"));
	STEP(fd, .type = REQUEST_SET_Z, .z = 7);
	STEP(fd, .type = REQUEST_SET_EXPIRY, .milliseconds = 60000);
	STEP(fd, .type = REQUEST_SELECT, .name = bytes_from_text("idle"));
	wire_send(fd, commit);

	struct message busy = expect_layer(fd, EVENT_SETUP, "busy");

	ck_assert_int_eq(busy.z, 7);
	ck_assert_int_eq(busy.milliseconds, 60000);
	ck_assert_int_gt(busy.milliseconds_left, 0);
	ck_assert(box_equal(expect_layer(fd, EVENT_SETUP, "idle").box, corner));
	expect(fd, REPLY_STATE);
}
END_TEST

START_TEST(nothing_is_said_of_main_or_of_a_layer_that_was_never_made)
{
	int on_main = join("main"), on_none = join("none");

	STEP(on_main, .type = REQUEST_CLEAR, .box = corner);
	wire_call(on_main, commit, REPLY_STATE);
	wire_call(on_main, commit, REPLY_STATE);
	set_defaults(on_none);
	set_order(on_none, (struct order){ { 1 } });
	wire_call(on_none, commit, REPLY_STATE);
}
END_TEST

START_TEST(a_steady_client_hears_only_of_a_new_or_changed_layer)
{
	int fd = join("clock"), other = join("clock");

	set_defaults(fd);
	STEP(fd, .type = REQUEST_CLEAR, .box = corner);
	commit_and_get_order(fd);

	set_defaults(fd);
	STEP(fd, .type = REQUEST_CLEAR, .box = corner);
	wire_call(fd, commit, REPLY_STATE);

	STEP(other, .type = REQUEST_SET_ALPHA, .opacity = 9);
	commit_and_get_order(other);
	set_defaults(fd);
	ck_assert_int_eq(wire_call(fd, commit, EVENT_SETUP).opacity, 9);
}
END_TEST

START_TEST(a_removed_layer_is_gone_unless_the_frame_makes_it_again)
{
	int fd = join("note");
	struct order first = make_layer(fd);

	set_order(fd, first);
	STEP(fd, .type = REQUEST_REMOVE);

	struct order second = make_layer(fd);

	ck_assert_mem_ne(first.bytes, second.bytes, ORDER_SIZE);
	STEP(fd, .type = REQUEST_REMOVE);
	wire_send(fd, commit);
	expect_layer(fd, EVENT_GONE, "note");
	expect(fd, REPLY_STATE);
}
END_TEST

START_TEST(a_wrong_box_is_answered_with_the_right_one)
{
	struct message wrong = { .type = REQUEST_EXPECT_BOX, .box = { 0, 0, 5, 5 } };
	int fd = join("note");

	wire_call(fd, wrong, EVENT_GONE);
	wire_expect_error(fd, ESTALE, "draw the frame again");
	wire_call(fd, commit, REPLY_ERROR);
	make_layer(fd);
	ck_assert(box_equal(wire_call(fd, wrong, EVENT_SETUP).box, corner));
	wire_expect_error(fd, ESTALE, "draw the frame again");
}
END_TEST

START_TEST(a_client_of_version_1_gets_no_event_that_it_did_not_ask_for)
{
	int fd = wire_greet_as(1);

	STEP(fd, .type = REQUEST_SUBSCRIBE, .events = SUBSCRIBE_KEY);
	STEP(fd, .type = REQUEST_SELECT, .name = bytes_from_text("note"));
	STEP(fd, .type = REQUEST_SET_BOX, .box = corner);
	wire_call(fd, (struct message){ .type = REQUEST_PRESENT }, REPLY_STATE);
	wire_call(fd, (struct message){ .type = REQUEST_SYNC }, REPLY_STATE);
	wire_call(fd, (struct message){ .type = REQUEST_EXPECT_BOX, .box = { 0, 0, 5, 5 } },
		  REPLY_ERROR);
}
END_TEST

static void restart(void)
{
	session_stop(SIGTERM);
	session_restart();
}

static int return_to(const char *layer, struct order order)
{
	int fd = join(layer);

	set_order(fd, order);
	make_layer(fd);
	return fd;
}

START_TEST(layers_take_their_old_places_after_a_restart)
{
	struct order low = make_layer(join("is-low")), high = make_layer(join("is-high"));

	restart();
	make_layer(join("is-new"));
	return_to("is-high", high);
	return_to("is-low", low);
	assert_stack("is-low is-high is-new");
}
END_TEST

START_TEST(a_wild_order_does_not_stay_above_later_layers)
{
	struct order wild;

	memset(wild.bytes, 0xff, ORDER_SIZE);
	make_layer(join("is-first"));
	return_to("is-wild", wild);
	make_layer(join("is-last"));
	assert_stack("is-first is-wild is-last");
}
END_TEST

static struct order subscribe_to_keys(int fd)
{
	struct message subscribe = { .type = REQUEST_SUBSCRIBE, .events = SUBSCRIBE_KEY };
	struct order order = copy_order(wire_call(fd, subscribe, EVENT_KEY_ORDER));

	expect(fd, REPLY_OK);
	return order;
}

static void listen_again(int fd, struct order order)
{
	struct message request = { .type = REQUEST_SET_KEY_ORDER,
				   .order = { order.bytes, ORDER_SIZE } };

	subscribe_to_keys(fd);

	struct order taken = copy_order(wire_call(fd, request, EVENT_KEY_ORDER));

	ck_assert_mem_eq(taken.bytes, order.bytes, ORDER_SIZE);
	expect(fd, REPLY_OK);
}

static void assert_key_reaches(int fd, int passed_over)
{
	wire_call(wire_greet(), (struct message){ .type = REQUEST_PRESS_KEY }, REPLY_PRESSED);
	wire_call(passed_over, (struct message){ .type = REQUEST_GET_BOX }, REPLY_BOX);
	expect(fd, EVENT_KEY);
}

START_TEST(listeners_take_their_old_places_after_a_restart)
{
	struct order early = subscribe_to_keys(join("main")),
		     late = subscribe_to_keys(join("main"));

	restart();

	int was_late = join("main"), was_early = join("main");

	wire_send(was_late, (struct message){ .type = REQUEST_SET_KEY_ORDER,
					      .order = { late.bytes, ORDER_SIZE } });
	wire_expect_error(was_late, EINVAL, "subscribe to keys");
	listen_again(was_late, late);
	listen_again(was_early, early);
	assert_key_reaches(was_late, was_early);
}
END_TEST

/* Each of these lets some of the lower layer be seen. */
static const struct message gaps[] = {
	{ .type = REQUEST_SET_OPAQUE, .on = 0 },
	{ .type = REQUEST_SET_ALPHA, .opacity = 254 },
	{ .type = REQUEST_SET_VISIBLE, .on = 0 },
	{ .type = REQUEST_SET_Z, .z = -1 },
	{ .type = REQUEST_SET_BOX, .box = { 2, 3, 19, 10 } },
};

START_TEST(a_listener_is_passed_over_only_while_another_covers_it)
{
	int upper = join("upper"), lower = join("lower");

	subscribe_to_keys(upper);
	subscribe_to_keys(lower);
	make_layer(lower);
	STEP(upper, .type = REQUEST_SET_OPAQUE, .on = 1);
	make_layer(upper);
	assert_key_reaches(upper, lower);
	wire_call(upper, gaps[_i], REPLY_OK);
	commit_and_get_order(upper);
	assert_key_reaches(lower, upper);
}
END_TEST

void add_tests(TCase *tests)
{
	tcase_add_checked_fixture(tests, start, NULL);
	tcase_add_test(tests, a_commit_describes_the_layers_that_it_touched_and_the_selected_one);
	tcase_add_test(tests, nothing_is_said_of_main_or_of_a_layer_that_was_never_made);
	tcase_add_test(tests, a_steady_client_hears_only_of_a_new_or_changed_layer);
	tcase_add_test(tests, a_removed_layer_is_gone_unless_the_frame_makes_it_again);
	tcase_add_test(tests, a_wrong_box_is_answered_with_the_right_one);
	tcase_add_test(tests, a_client_of_version_1_gets_no_event_that_it_did_not_ask_for);
	tcase_add_test(tests, layers_take_their_old_places_after_a_restart);
	tcase_add_test(tests, a_wild_order_does_not_stay_above_later_layers);
	tcase_add_test(tests, listeners_take_their_old_places_after_a_restart);
	tcase_add_loop_test(tests, a_listener_is_passed_over_only_while_another_covers_it, 0,
			    ARRAY_SIZE(gaps));
}
