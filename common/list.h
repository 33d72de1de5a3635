/*
 * Doubly linked lists, with the names and arguments of BSD's <sys/queue.h>, which musl lacks.
 * @field is the member of an item that TAILQ_ENTRY declares. Arguments are evaluated many times.
 */
#pragma once

#include <stddef.h>

#define TAILQ_HEAD(name, type)                                                                     \
	struct name {                                                                              \
		struct type *first, *last;                                                         \
	}

#define TAILQ_ENTRY(type)                                                                          \
	struct {                                                                                   \
		struct type *next, *previous;                                                      \
	}

#define TAILQ_INIT(head) ((head)->first = (head)->last = NULL)

/* Each is NULL where the list ends. */
#define TAILQ_FIRST(head) ((head)->first)
#define TAILQ_LAST(head, name) ((head)->last)
#define TAILQ_NEXT(item, field) ((item)->field.next)
#define TAILQ_PREV(item, name, field) ((item)->field.previous)

#define TAILQ_FOREACH(item, head, field)                                                           \
	for ((item) = (head)->first; (item); (item) = (item)->field.next)

#define TAILQ_FOREACH_REVERSE(item, head, name, field)                                             \
	for ((item) = (head)->last; (item); (item) = (item)->field.previous)

/* The body may remove and free @item. */
#define TAILQ_FOREACH_SAFE(item, head, field, following)                                           \
	for ((item) = (head)->first; (item) && ((following) = (item)->field.next, 1);              \
	     (item) = (following))

/* The pointer that leads forward from @item, or back from it. NULL stands for the list's head. */
#define TAILQ_FORWARD_LINK(head, item, field) (*((item) ? &(item)->field.next : &(head)->first))
#define TAILQ_BACKWARD_LINK(head, item, field) (*((item) ? &(item)->field.previous : &(head)->last))

/* With a null pointer for @before, @item becomes the first. */
#define TAILQ_INSERT_AFTER(head, before, item, field)                                              \
	do {                                                                                       \
		(item)->field.previous = (before);                                                 \
		(item)->field.next = TAILQ_FORWARD_LINK(head, (item)->field.previous, field);      \
		TAILQ_FORWARD_LINK(head, (item)->field.previous, field) = (item);                  \
		TAILQ_BACKWARD_LINK(head, (item)->field.next, field) = (item);                     \
	} while (0)

#define TAILQ_INSERT_HEAD(head, item, field) TAILQ_INSERT_AFTER(head, NULL, item, field)
#define TAILQ_INSERT_TAIL(head, item, field) TAILQ_INSERT_AFTER(head, (head)->last, item, field)

#define TAILQ_REMOVE(head, item, field)                                                            \
	do {                                                                                       \
		TAILQ_FORWARD_LINK(head, (item)->field.previous, field) = (item)->field.next;      \
		TAILQ_BACKWARD_LINK(head, (item)->field.next, field) = (item)->field.previous;     \
	} while (0)
