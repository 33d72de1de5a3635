#include "oledctl/show/values.h"

#include <search.h>
#include <stdlib.h>
#include <string.h>

#include "oledctl/show/value-table.h"

static int compare_names(const void *first, const void *second)
{
	return strcmp(((const struct value *)first)->name, ((const struct value *)second)->name);
}

struct values *values_new(void)
{
	return calloc(1, sizeof(struct values));
}

static void free_entry(void *pointer)
{
	struct value_entry *entry = pointer;

	free((char *)entry->value.text);
	free(entry);
}

void values_free(struct values *values)
{
	if (values)
		tdestroy(values->by_name, free_entry);
	free(values);
}

struct value_entry *values_find(const struct values *values, const char *name)
{
	struct value_entry **found =
		tfind(&(struct value){ .name = name }, &values->by_name, compare_names);

	return found ? *found : NULL;
}

/* Finds or adds the first @length bytes of @name. */
static struct value_entry *add_below(struct values *values, struct value_entry *parent,
				     const char *name, size_t length)
{
	struct value_entry *entry = calloc(1, sizeof(*entry) + length + 1);

	if (!entry)
		return NULL;
	memcpy(entry->name, name, length);
	entry->value.name = entry->name;

	struct value_entry **found = tsearch(entry, &values->by_name, compare_names);

	if (!found || *found != entry) {
		free(entry);
		return found ? *found : NULL;
	}
	values->count++;
	if (parent) {
		entry->parent = parent;
		entry->next_sibling = parent->first_child;
		parent->first_child = entry;
	}
	return entry;
}

static bool starts_with_index(const char *name)
{
	size_t digits = strspn(name, "0123456789");

	return digits > 0 && digits == strcspn(name, ".");
}

struct value_entry *values_add(struct values *values, const char *name)
{
	struct value_entry *parent = NULL;

	/* Such a name never gets a value, and its many parts would be costly. */
	if (strlen(name) > VALUES_NAME_LIMIT)
		return add_below(values, NULL, name, strlen(name));
	if (starts_with_index(name)) {
		parent = add_below(values, NULL, "", 0);
		if (!parent)
			return NULL;
	}
	for (const char *dot = strchr(name, '.'); dot; dot = strchr(dot + 1, '.')) {
		parent = add_below(values, parent, name, (size_t)(dot - name));
		if (!parent)
			return NULL;
	}
	return add_below(values, parent, name, strlen(name));
}

struct value_entry *value_entry_walk(const struct value_entry *top, const struct value_entry *entry)
{
	if (entry->first_child)
		return entry->first_child;
	while (entry != top && !entry->next_sibling)
		entry = entry->parent;
	return entry == top ? NULL : entry->next_sibling;
}

const struct value *values_want(struct values *values, const char *name)
{
	struct value_entry *entry = values_add(values, name);

	if (!entry)
		return NULL;
	entry->is_wanted = true;
	return &entry->value;
}

void values_want_all(struct values *values, bool wants_all)
{
	values->wants_all = wants_all;
}

const struct value *values_get_first(const struct values *values)
{
	return values->first_arrival ? &values->first_arrival->value : NULL;
}

const struct value *value_get_next(const struct value *value)
{
	const struct value_entry *entry = CONTAINER_OF(value, struct value_entry, value);

	return entry->next_arrival ? &entry->next_arrival->value : NULL;
}

bool value_has_members(const struct value *value)
{
	const struct value_entry *top = CONTAINER_OF(value, struct value_entry, value);

	for (const struct value_entry *entry = value_entry_walk(top, top); entry;
	     entry = value_entry_walk(top, entry))
		if (entry->value.text)
			return true;
	return false;
}

uint64_t values_get_serial(const struct values *values)
{
	return values->serial;
}

void values_set_hook(struct values *values, void (*hook)(void *data, const struct value *value),
		     void *data)
{
	values->hook = hook;
	values->hook_data = data;
}
