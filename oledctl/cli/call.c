#include "oledctl/cli/call.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/cli/help.h"
#include "oledctl/cli/input.h"

enum {
	DEFAULT_TIMEOUT_MS = 10000,
};

int call_get_number(const struct call *call, const struct parameter *parameter, int otherwise)
{
	const struct cli_value *value = call_find(call, parameter);

	return value ? value->number : otherwise;
}

double call_get_real(const struct call *call, const struct parameter *parameter, double otherwise)
{
	const struct cli_value *value = call_find(call, parameter);

	return value ? value->real : otherwise;
}

const char *call_get_text(const struct call *call, const struct parameter *parameter,
			  const char *otherwise)
{
	const struct cli_value *value = call_find(call, parameter);

	return value ? value->text : otherwise;
}

const struct oled_box *call_get_box(const struct call *call)
{
	const struct cli_value *value = call_find(call, &option_box);

	if (!value)
		value = call_find(call, &operand_box);
	if (!value)
		value = call_find(call, &option_at);
	return value ? &value->box : NULL;
}

int call_resolve_box(struct call *call, struct oled_box *box)
{
	const struct oled_box *given = call_get_box(call);
	struct oled_box layer;

	if (given && given->width) {
		*box = *given;
		return 0;
	}

	int result = oled_layer_get_box(call->oled, &layer);

	if (result < 0)
		return result;
	*box = given ? *given : (struct oled_box){ 0, 0, layer.width, layer.height };
	oled_box_grow(box, layer.width, layer.height,
		      call_get_number(call, &option_align, OLED_ALIGN_START),
		      call_get_number(call, &option_valign, OLED_ALIGN_START));
	return 0;
}

int call_claim_stdin(struct call *call)
{
	if (call->batch)
		return call_misuse(call,
				   "standard input holds the batch, so a line cannot read it");
	return 0;
}

int call_join_text(struct call *call, int first, char text[LIMIT_TEXT + 1])
{
	size_t length = 0;

	text[0] = '\0';
	if (call->operand_count == first + 1 && call->operands[first].is_stdin) {
		if (call_claim_stdin(call) < 0)
			return error_code(&call->error);
		return input_read_all(text, &call->error);
	}
	for (int i = first; i < call->operand_count; i++) {
		const char *word = call->operands[i].text;
		size_t size = strlen(word);

		if (i > first)
			text[length++] = ' ';
		if (length + size > LIMIT_TEXT)
			return input_refuse_length(&call->error);
		memcpy(text + length, word, size + 1);
		length += size;
	}
	return 0;
}

int call_check_earlier_lines(struct call *call)
{
	return call->batch ? oled_check(call->oled) : 0;
}

static int get_timeout(const struct call *call)
{
	return call_get_number(call, &option_timeout, DEFAULT_TIMEOUT_MS);
}

int call_connect(struct call *call)
{
	if (call->client->connected)
		return 0;
	oled_set_timeout(call->oled, get_timeout(call));

	int result = oled_connect(call->oled, call_get_text(call, &option_socket, NULL),
				  call_get_text(call, &option_panel, NULL));

	call->client->connected = result == 0;
	return result;
}

/* On this line, or else on its batch. */
static const char *get_inherited_text(const struct call *call, const struct parameter *option)
{
	return call_get_text(call, option,
			     call->batch ? call_get_text(call->batch, option, NULL) : NULL);
}

const char *call_get_layer(const struct call *call)
{
	return call->page_layer[0] ? call->page_layer : get_inherited_text(call, &option_layer);
}

static int check_page(struct call *call, const char *page)
{
	const char *layer = call_get_layer(call);

	if (!*page || strcmp(page, "next") == 0 || strcmp(page, "previous") == 0)
		return call_misuse(call, "--page takes a name, other than next and previous");
	if (layer && strcmp(layer, PROTOCOL_MAIN_LAYER) == 0)
		return call_misuse(call, "the layer main is on every page; leave out --layer");
	return 0;
}

int call_get_page(struct call *call, const char **page)
{
	*page = call->kept_page ? NULL : call_get_text(call, &option_own_page, NULL);
	return *page ? check_page(call, *page) : 0;
}

static bool is_page_while_running(const struct call *call)
{
	for (int i = 0; i < call->option_count; i++)
		if (call->options[i].parameter->ends_at_once)
			return false;
	for (const struct parameter *const *each = call->command->options; each && *each; each++)
		if (*each == &option_own_page)
			return true;
	return false;
}

static int choose_kept_page(struct call *call)
{
	const char *page = get_inherited_text(call, &option_own_page);

	if (!page || is_page_while_running(call))
		return 0;
	if (check_page(call, page) < 0)
		return error_code(&call->error);
	call->kept_page = page;
	if (call_get_layer(call))
		return 0;
	if (snprintf(call->page_layer, sizeof(call->page_layer), "page-%s", page) > LIMIT_NAME)
		return call_misuse(
			call, "the name after --page is too long; shorten it, or give --layer");
	return 0;
}

/* The page's own layer hides main, unless it would also hide another program on that page. */
static int put_layer_on_page(struct call *call)
{
	struct oled_list *layers;
	bool has_ground = false;
	int result = oled_layer_set_page(call->oled, call->kept_page);

	if (result < 0 || !call->page_layer[0])
		return result;
	result = oled_list_fetch(call->oled, OLED_LIST_LAYERS, &layers);
	if (result < 0)
		return result;
	for (size_t row = 0; row < oled_list_get_count(layers); row++)
		if (strcmp(oled_list_get_text(layers, row, "page"), call->kept_page) == 0 &&
		    strcmp(oled_list_get_text(layers, row, "name"), call->page_layer) != 0 &&
		    oled_list_get_number(layers, row, "opaque"))
			has_ground = true;
	oled_list_free(layers);
	return oled_layer_set_opaque(call->oled, !has_ground);
}

static const char *choose_layer(const struct call *call, const char *name)
{
	if (!name)
		name = call_get_layer(call);
	return name ? name : PROTOCOL_MAIN_LAYER;
}

/* The place of @name in client->unkept, or NULL. An empty name finds a free place. */
static char *find_unkept(struct cli_client *client, const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(client->unkept); i++)
		if (strcmp(client->unkept[i], name) == 0)
			return client->unkept[i];
	return NULL;
}

bool call_keeps_layer(const struct call *call, const char *name)
{
	return name[0] != '.' && !find_unkept(call->client, name);
}

int call_set_keeping(struct call *call, const char *name, bool keep)
{
	if (name[0] == '.' || call_keeps_layer(call, name) == keep)
		return 0;

	int result = call_check_earlier_lines(call);

	if (result < 0)
		return result;

	char *place = find_unkept(call->client, keep ? name : "");

	if (!place)
		return call_fail(call, EDQUOT, "the limit is %d layers; remove one first",
				 LIMIT_USER_LAYERS);
	snprintf(place, LIMIT_NAME + 1, "%s", keep ? "" : name);
	return 0;
}

static bool any_has_percent(const struct cli_value *values, int count)
{
	for (int i = 0; i < count; i++)
		if (value_has_percent(&values[i]))
			return true;
	return false;
}

static void set_area_of_all(struct cli_value *values, int count, struct oled_box area)
{
	for (int i = 0; i < count; i++)
		if (value_has_percent(&values[i]))
			value_set_area(&values[i], area.width, area.height);
}

/* Turns percentages into pixels: those of the panel, or else of the current layer. */
static int resolve_percentages(struct call *call, bool of_panel)
{
	struct oled_box area = { 0, 0, oled_get_width(call->oled), oled_get_height(call->oled) };

	if (!any_has_percent(call->options, call->option_count) &&
	    !any_has_percent(call->operands, call->operand_count))
		return 0;

	int result = of_panel ? 0 : oled_layer_get_box(call->oled, &area);

	if (result < 0)
		return result;
	set_area_of_all(call->options, call->option_count, area);
	set_area_of_all(call->operands, call->operand_count, area);
	return 0;
}

int call_select_layer(struct call *call, const char *name)
{
	int result = call_connect(call);

	if (result >= 0)
		result = oled_select_layer(call->oled, choose_layer(call, name));
	/* A command that names the layer itself places that layer, rather than a drawing on it. */
	return result < 0 ? result : resolve_percentages(call, name != NULL);
}

/* The entry of @name in client->used, which may be new. NULL if there is no room. */
static struct used_layer *note_used(struct cli_client *client, const char *name)
{
	for (int i = 0; i < client->used_count; i++)
		if (strcmp(client->used[i].name, name) == 0)
			return &client->used[i];
	if (client->used_count == (int)ARRAY_SIZE(client->used))
		return NULL;

	struct used_layer *layer = &client->used[client->used_count++];

	snprintf(layer->name, sizeof(layer->name), "%s", name);
	return layer;
}

void call_waive_advice(struct call *call, const char *name)
{
	struct used_layer *layer = note_used(call->client, name);

	if (layer)
		layer->needs_no_advice = true;
}

int call_use_layer(struct call *call, const char *name)
{
	struct cli_client *client = call->client;
	int result = call_select_layer(call, name);

	if (result >= 0 && !name && call->kept_page)
		result = put_layer_on_page(call);
	name = choose_layer(call, name);
	client->has_frame = true;
	if (!call->command->only_erases)
		note_used(client, name);
	if (result < 0 || strcmp(name, PROTOCOL_MAIN_LAYER) == 0)
		return result;
	if (call_keeps_layer(call, name))
		return oled_layer_set_kept(call->oled, true);
	client->uses_unkept = true;
	return 0;
}

int call_make_style(struct call *call)
{
	call->style = oled_style_new();
	if (!call->style)
		return error_no_memory(&call->error);
	for (int i = 0; i < call->option_count; i++)
		if (options_apply_style(&call->options[i], call->style) < 0)
			return error_no_memory(&call->error);
	oled_style_set_align(call->style, call_get_number(call, &option_align, OLED_ALIGN_START),
			     call_get_number(call, &option_valign, OLED_ALIGN_START));
	return 0;
}

bool call_is_query(const struct call *call)
{
	for (int i = 0; i < call->option_count; i++)
		if (call->options[i].parameter && call->options[i].parameter->only_asks)
			return true;
	return call_asks_for_help(call) || (call->command && call->command->only_asks);
}

int call_run(struct call *call)
{
	const struct command *command = call->command;

	call->oled = call->client->oled;
	if (call_asks_for_help(call)) {
		if (call_has(call, &option_version))
			puts("oledctl " PACKAGE_VERSION);
		else
			help_print(command);
		return 0;
	}

	int result = call_make_style(call);

	if (result == 0)
		result = choose_kept_page(call);
	if (result == 0 && command->needs == NEEDS_PANEL)
		result = call_connect(call);
	if (result == 0 && command->needs == NEEDS_LAYER)
		result = call_use_layer(call, NULL);
	return result < 0 ? result : command->run(call);
}

int call_flush_output(struct call *call)
{
	if (fflush(stdout) != 0)
		return call_fail(call, errno, "cannot write to standard output: %s",
				 strerror(errno));
	return 0;
}

const char *call_get_error(const struct call *call)
{
	return call->error.code ? call->error.text : oled_error(call->client->oled);
}

void call_release(struct call *call)
{
	oled_style_free(call->style);
	free(call->operands);
	free(call->options);
}
