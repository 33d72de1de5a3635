/* SPDX-License-Identifier: MIT */
/**
 * @file
 * liboled: draw on the OLED panels that oledd drives.
 *
 *     struct oled *oled = oled_new();
 *
 *     if (oled_connect(oled, NULL, NULL) < 0 ||
 *         oled_draw_text(oled, NULL, NULL, "Hello") < 0 || oled_commit(oled) < 0)
 *             fprintf(stderr, "%s\n", oled_error(oled));
 *     oled_free(oled);
 *
 * Errors. A function that can fail returns a negative errno and leaves a sentence in
 * oled_error(). Drawing is queued, so the daemon's objection to it may first be returned by
 * oled_commit(); checking that one call is enough, since a frame with any failed step is
 * dropped whole. Once the daemon has gone, calls return -ECONNRESET until oled_reconnect().
 *
 * Pixels. Coordinates count from the top left of the current layer, from -32767 to 32767;
 * what falls outside is clipped. Gray is 0 (dark) to 255 (lit) on every panel. On 16 levels,
 * 17 x n shows as level n. On a 1-bit panel, text and outlines of any gray above 0 are lit,
 * and gray fills become a dot pattern.
 *
 * The library has no globals, prints nothing, never exits and raises no SIGPIPE. Use each
 * object from one thread at a time. Every *_free() accepts NULL. A call that needs an answer
 * blocks until the daemon gives it or oled_set_timeout() ends the wait; a signal does not.
 * A program with an event loop calls oled_set_nonblocking() first.
 *
 * After fork(), the child's first use of a handle gives it a connection of its own, as if the
 * daemon had restarted; a frame that was open at the fork fails with -ECONNRESET. A child whose
 * parent has ended goes on with the parent's connection.
 */
#ifndef OLED_H
#define OLED_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

/** A connection to one panel, its current layer, and the last error. */
struct oled;
/** How to draw. NULL stands for the defaults wherever a style is taken. */
struct oled_style;
/** Gray pixels in the caller's memory, with alpha and further frames where the file has them. */
struct oled_image;
/** Rows of named values that describe panels, layers or fonts. */
struct oled_list;

struct oled_point {
	int x, y;
};

struct oled_box {
	int x, y, width, height;
};

/** @return The version of the liboled that is loaded, such as "1.2.0". Since 1.1. */
const char *oled_get_version(void);

/* ---- Connecting ---- */

/** @return A handle that is not yet connected, or NULL without memory. */
struct oled *oled_new(void);

/**
 * Drops what was not committed. The connection's layers vanish unless they are kept. A non-blocking
 * handle also drops what it has not sent, so wait for OLED_EVENT_SHOWN or oled_sync() first.
 */
void oled_free(struct oled *oled);

/**
 * @param oled May be the NULL of a failed oled_new(), which gives -ENOMEM.
 * @param socket_path NULL or "" for $OLED_SOCKET, or else /run/oledd/socket.
 * @param panel A name from the configuration, or NULL or "" for $OLED_PANEL, or else the first.
 * @return 0; -ENOENT or -ECONNREFUSED with no daemon; -EACCES; -ENODEV for an unknown panel.
 */
int oled_connect(struct oled *oled, const char *socket_path, const char *panel);

/**
 * Connects again as before, waiting for the daemon to come back. The current layer and the
 * subscriptions stay selected. Layers that were not kept are gone, and the panel's size and
 * the descriptor may differ: set up and draw again.
 * @param timeout_ms How long to go on trying: 0 tries once, and a negative one for ever.
 * @return 0, -EINTR after a signal, or the error of the last try.
 */
int oled_reconnect(struct oled *oled, int timeout_ms);

/**
 * Has any call, oled_connect() too, give -ETIMEDOUT once the daemon has been silent for this long.
 * The connection is then lost, and calls give the same until there is a new one. What was sent may
 * still show. A call that waits for the bus, such as oled_sync(), may take ten times as long while
 * the daemon answers a second connection. Since 1.1.
 * @param oled May be the NULL of a failed oled_new(), which gives -ENOMEM.
 * @param milliseconds 0, the default, or less means no timeout: calls wait for ever.
 */
int oled_set_timeout(struct oled *oled, int milliseconds);

/**
 * Fits the handle into the program's own event loop. Off by default. Since 1.2.
 *
 *     oled_set_nonblocking(oled, 1);
 *     oled_connect(oled, NULL, NULL);
 *     watch(oled_get_fd(oled));
 *
 *     void on_readable(void)
 *     {
 *             int events = oled_dispatch(oled);
 *
 *             if (events & OLED_EVENT_ERROR)
 *                     log(oled_error(oled));
 *             if (events & (OLED_EVENT_CONNECTED | OLED_EVENT_SHOWN))
 *                     draw_and_commit();
 *     }
 *
 * oled_connect() returns 0 at once, with or without a daemon, and oled_dispatch() connects, and
 * connects again after a loss. Until OLED_EVENT_CONNECTED, a call that needs the daemon fails at
 * once with the reason; oled_select_layer() and oled_subscribe() are noted for later.
 *
 * Layer settings, drawing, widgets, oled_commit() and oled_discard() never wait. The daemon's
 * objection to a frame comes as OLED_EVENT_ERROR. At most 4 MiB wait to be sent, and a frame that
 * would pass that is dropped with -EAGAIN. Boxes are cached, as by oled_set_box_caching(). A widget
 * allows generous room for a character that the built-in fonts lack, so its text may be smaller.
 * OLED_EVENT_SHOWN comes at once if nothing changed or the panel sleeps, so draw only what is new.
 *
 * These still wait: oled_sync(), oled_check(), oled_reconnect(), oled_measure_text(),
 * oled_list_fetch(), oled_screenshot(), oled_get_wear_map(), oled_clear_all(), oled_press_key(),
 * oled_read_key() with a timeout, the calls under "The panel" and "Pages", and a menu or a notice
 * in an installed font. oled_image_load() waits for its file.
 *
 * @param oled May be the NULL of a failed oled_new(), which gives -ENOMEM.
 * @param nonblocking May change between frames. The connection stays; oled_get_fd() changes.
 * @return 0, or an error. On a connected handle it waits, and may give that of a dropped frame.
 */
int oled_set_nonblocking(struct oled *oled, int nonblocking);

/**
 * For a program that must see to signals while a call waits, as an interpreter does. Such a call
 * then gives -EINTR after a signal, or after 0.1 s. That fails no frame. Repeat the call to go on
 * waiting for the same answer, or call anything else, such as oled_dispatch(), to give it up; what
 * was asked is done either way. Off by default. Since 1.2.
 */
void oled_set_interruptible(struct oled *oled, int interruptible);

/** @return The last failure's cause and remedy, safe to print. Valid until the next call. */
const char *oled_error(const struct oled *oled);
/** @return The negative errno of that failure. Since 1.2. */
int oled_get_error_code(const struct oled *oled);

/** @return The panel's name, or "" before connecting. */
const char *oled_get_panel_name(const struct oled *oled);
/** @return The panel's width after rotation and less any margin, or 0 before connecting. */
int oled_get_width(const struct oled *oled);
/** @return The same for its height. */
int oled_get_height(const struct oled *oled);
/** @return How many grays the panel shows, 2 or 16, or 0 before connecting. */
int oled_get_levels(const struct oled *oled);
/**
 * For a program that does without what an older daemon lacks, rather than get an error. Since 1.2.
 * @return 2 with oledd 1.2, 1 with an older one, or 0 before connecting.
 */
int oled_get_protocol_version(const struct oled *oled);

/* ---- Frames ---- */

enum oled_state {
	OLED_STATE_STARTING = 0,
	OLED_STATE_ON = 1,
	OLED_STATE_ASLEEP = 2,
	OLED_STATE_OFFLINE = 3
};

/**
 * Shows all drawing and layer changes since the last commit, whole or not at all. Does not
 * wait for the bus; frames that come faster than it are skipped.
 */
int oled_commit(struct oled *oled);

/**
 * Commits, and waits until the panel shows the result or cannot.
 * @return OLED_STATE_ON once it shows, OLED_STATE_ASLEEP, OLED_STATE_OFFLINE, or an error.
 */
int oled_sync(struct oled *oled);

/**
 * Waits for the daemon's verdict on the frame so far, without committing it.
 * @return 0, or the error of its first failed step.
 */
int oled_check(struct oled *oled);

/** Forgets all drawing and layer changes since the last commit, and their errors. */
int oled_discard(struct oled *oled);

/**
 * To trace an error to its call without an oled_check() after each, note this count after each
 * call. The first call whose count reaches oled_get_failed_step() is the one that failed.
 * @return How many steps the frame has so far. A call may add any number. Since 1.1.
 */
unsigned int oled_get_step_count(const struct oled *oled);

/**
 * @return The step, counted from 1, whose error the last oled_check(), oled_commit() or
 *         oled_sync() returned; 0 if that call succeeded or failed for another reason. Since 1.1.
 */
unsigned int oled_get_failed_step(const struct oled *oled);

/* ---- Layers ---- */

/**
 * Chooses the layer that the oled_layer_*() and oled_draw_*() calls act on; at first "main",
 * the kept layer at the bottom that everyone may draw on. A layer that does not exist is
 * made by the first commit that touches it: transparent, as large as the panel, on top.
 * Only its maker's user and root may change it.
 * @param name Up to 63 bytes of printable UTF-8. A name that starts with a dot is private:
 *             each connection has its own layer of that name, which cannot be kept.
 */
int oled_select_layer(struct oled *oled, const char *name);

/**
 * The current layer's place on the panel, counting changes that are not yet committed. Asks the
 * daemon, except for "main" and as oled_set_box_caching() allows.
 */
int oled_layer_get_box(struct oled *oled, struct oled_box *box);
/**
 * Lets oled_layer_get_box(), and the widgets that need it, use the last box known for a layer
 * without waiting for the daemon. If that box is out of date, the frame fails with -ESTALE and the
 * cache is emptied: draw the frame again. Off by default. Since 1.1.
 */
void oled_set_box_caching(struct oled *oled, int caching);
/**
 * Keeps layers as they were set up. When a frame uses one that has expired, was removed by another
 * client or was lost in a restart, it is made with the box, z, alpha, opacity, visibility and page
 * that it had after this handle's last commit on it, and its expiry starts again. It is kept only
 * if that frame says so. Private layers that do not expire return with the first frame after
 * a new connection. After a restart, a layer also takes its old place among those of its z. Costs
 * no round trip, and does nothing with an oledd before 1.2. Off by default. Since 1.1.
 */
void oled_set_layer_restoring(struct oled *oled, int restoring);
/** Moves or resizes the layer, whose pixels stay at its top left. NULL is the whole panel. */
int oled_layer_set_box(struct oled *oled, const struct oled_box *box);
/** Higher covers lower; among equals, newer covers older. Default 0. */
int oled_layer_set_z(struct oled *oled, int z);
/** 0 (unseen) to 255 (solid, the default). */
int oled_layer_set_alpha(struct oled *oled, int alpha);
/** Whether the layer is black, rather than transparent, where nothing is drawn. */
int oled_layer_set_opaque(struct oled *oled, int opaque);
int oled_layer_set_visible(struct oled *oled, int visible);
/** A kept layer outlives the connection and a restart of the daemon. */
int oled_layer_set_kept(struct oled *oled, int kept);
/** Removes the layer this long after the commit. 0, the default, means that it never expires. */
int oled_layer_set_expiry(struct oled *oled, int milliseconds);
/**
 * Has the daemon glide and fade the layer to the place and alpha that this frame sets, from where
 * it is. A layer that the frame makes fades in. Holds for this frame only. Sizes change at once,
 * lists give the end state, and oled_sync() does not wait for the end. Since 1.2.
 */
int oled_layer_set_transition(struct oled *oled, int milliseconds);
/** Pages take turns. With NULL or "", the default, the layer shows on all of them. */
int oled_layer_set_page(struct oled *oled, const char *page);
/** The commit gives -ENOENT if there is no such layer and the frame did not make it. */
int oled_layer_remove(struct oled *oled);

/** @param warning A sentence about @p layer that is safe to print. Both last for the call only. */
typedef void (*oled_warning_handler)(const char *layer, const char *warning, void *data);

/**
 * Has the frame clear "main" and remove every other layer that this user may. The current layer
 * stays selected. Asks the daemon once, before it adds any step. Since 1.2.
 * @param used The layers that this handle has used, ended by NULL; or NULL for none. It must name
 *             the handle's private layers and those that the open frame makes, or they stay.
 * @param warn Called for each layer that has to stay: another user's, or one that is private to
 *             another connection. It must not use the handle. May be NULL.
 */
int oled_clear_all(struct oled *oled, const char *const *used, oled_warning_handler warn,
		   void *data);

/* ---- Styles ---- */

enum oled_align {
	OLED_ALIGN_START = 0, /**< left or top */
	OLED_ALIGN_CENTER = 1,
	OLED_ALIGN_END = 2 /**< right or bottom */
};

enum oled_text_flag {
	OLED_TEXT_OVER = 1 << 0,     /**< do not clear the box first */
	OLED_TEXT_NO_WRAP = 1 << 1,  /**< break lines at newlines only */
	OLED_TEXT_ELLIPSIS = 1 << 2, /**< end text that does not fit with an ellipsis */
	OLED_TEXT_INVERT = 1 << 3,   /**< dark text on a lit box */
	OLED_TEXT_FIT = 1 << 4, /**< the largest size that fits, up to the style's if it has one */
	OLED_TEXT_SCROLL = 1 << 5,   /**< one line, which the daemon scrolls if it overflows */
	OLED_TEXT_NO_SMOOTH = 1 << 6 /**< each pixel lit or dark, also with grays. Since 1.1. */
};

/** How text with OLED_TEXT_SCROLL moves if it overflows its box. Since 1.2. */
enum oled_scroll_mode {
	OLED_SCROLL_LOOP = 0,	/**< round and round */
	OLED_SCROLL_BOUNCE = 1, /**< to its end and back */
	OLED_SCROLL_ONCE = 2,	/**< to its end, where it stays */
	OLED_SCROLL_UP = 3	/**< keeps its lines, and rolls up by one at a time; not with FIT */
};

/** Neither method changes a gray that the panel shows exactly. */
enum oled_dither {
	OLED_DITHER_NONE = 0,	   /**< the nearest level */
	OLED_DITHER_DIFFUSION = 1, /**< best for still pictures */
	OLED_DITHER_ORDERED = 2	   /**< stable in animations */
};

/** @return A style with the defaults, or NULL without memory. Values are checked when used. */
struct oled_style *oled_style_new(void);
void oled_style_free(struct oled_style *style);

/** The ink of text and shapes. Default 255. */
void oled_style_set_gray(struct oled_style *style, int gray);
/** Whether closed shapes are filled or, by default, outlined. */
void oled_style_set_filled(struct oled_style *style, int filled);
/** Width of lines and outlines, 1 (the default) to 255 pixels. Filled shapes ignore it. */
void oled_style_set_stroke(struct oled_style *style, int width);
/** A name from OLED_LIST_FONTS, or NULL for the built-in font. Copied; may give -ENOMEM. */
int oled_style_set_font(struct oled_style *style, const char *name);
/**
 * Text height in pixels, up to 512; 0 for the font's own. Pixel fonts grow in whole steps. For
 * a scalable font this is the em, as in CSS, and a line is somewhat taller.
 */
void oled_style_set_size(struct oled_style *style, int pixels);
/** Where text sits in its box. Default: top left. */
void oled_style_set_align(struct oled_style *style, enum oled_align horizontal,
			  enum oled_align vertical);
/** Pixels added between lines of text, -128 to 127. Default 0. */
void oled_style_set_line_spacing(struct oled_style *style, int pixels);
/** A set of enum oled_text_flag. Default 0. */
void oled_style_set_text_flags(struct oled_style *style, unsigned int flags);
/** Pixels a second for OLED_TEXT_SCROLL, 1 to 1000. Default 30. */
void oled_style_set_scroll_speed(struct oled_style *style, int speed);
/** Default OLED_SCROLL_LOOP. Since 1.2. */
void oled_style_set_scroll_mode(struct oled_style *style, enum oled_scroll_mode mode);
/** How long scrolling text rests before each move; 0 for not at all. Default 1000. Since 1.2. */
void oled_style_set_scroll_pause(struct oled_style *style, int milliseconds);
/** How images and pixels meet the panel's levels. Default OLED_DITHER_DIFFUSION. */
void oled_style_set_dither(struct oled_style *style, enum oled_dither dither);

/*
 * ---- Placing, since 1.2 ----
 * The arithmetic of oledctl's --at, --box, --align and percentages. It needs no handle. A width and
 * a height are those of the area that holds the place, as a rule from oled_layer_get_box().
 */

#define OLED_MAX_PERCENT 1000

struct oled_length {
	double amount; /**< whole pixels, or a percentage of the area's width or height */
	int is_percent;
};

/** A box as a user gives it. A point has sides of 0 pixels. */
struct oled_place {
	struct oled_length x, y, width, height;
};

/**
 * Rounds edges rather than sides, so boxes that meet in percent also meet in pixels. A side in
 * percent gets at least one pixel.
 * @return 0, or -ERANGE: for a coordinate past 32767, a side that is not from 0 to 65535, a side of
 *         0% or less, or a percentage past OLED_MAX_PERCENT. There is no sentence.
 */
int oled_place_to_box(const struct oled_place *place, int width, int height, struct oled_box *box);
/** The same for a point that names a pixel, not a corner: 100% is the last one. Ignores sides. */
int oled_place_to_pixel(const struct oled_place *place, int width, int height,
			struct oled_point *pixel);

/**
 * Grows each side of 0 as far as the area allows, to one pixel at least. The alignment says which
 * part of the box stays at x or y: a point grows to its left for OLED_ALIGN_END.
 */
void oled_box_grow(struct oled_box *box, int width, int height, enum oled_align horizontal,
		   enum oled_align vertical);
/** Moves @p box to its aligned place in @p within, or on it if that is a point. */
void oled_box_align(struct oled_box *box, const struct oled_box *within, enum oled_align horizontal,
		    enum oled_align vertical);

/* ---- Drawing. A NULL box is the whole layer. ---- */

enum oled_direction {
	OLED_DIRECTION_HORIZONTAL = 0,
	OLED_DIRECTION_VERTICAL = 1
};

/** Makes the box transparent. */
int oled_clear(struct oled *oled, const struct oled_box *box);

/**
 * Clears the box and draws up to 16 KiB of UTF-8 in it, wrapped at words. A width or height of
 * 0 is the text's own; the alignment then says which part of the text is at x or y.
 */
int oled_draw_text(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const char *text);

/**
 * @param[out] extent Where oled_draw_text() would put the lines, before clipping; may be NULL.
 * @return The size in pixels that it would use, or an error.
 */
int oled_measure_text(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		      const char *text, struct oled_box *extent);

int oled_draw_pixel(struct oled *oled, const struct oled_style *style, int x, int y);
/** Includes both ends. */
int oled_draw_line(struct oled *oled, const struct oled_style *style, int x0, int y0, int x1,
		   int y1);
/** An outline stays inside the box. @param radius Of the corners; 0 for square ones. */
int oled_draw_rect(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   int radius);
/** Spans 2 x radius + 1 pixels around the centre x, y. */
int oled_draw_circle(struct oled *oled, const struct oled_style *style, int x, int y, int radius);
int oled_draw_ellipse(struct oled *oled, const struct oled_style *style,
		      const struct oled_box *box);
/**
 * Part of a circle, clockwise, in degrees from 12 o'clock. Filled, it is a pie slice. Equal start
 * and end draw nothing, and 0 to 360 is the whole circle.
 */
int oled_draw_arc(struct oled *oled, const struct oled_style *style, int x, int y, int radius,
		  int start, int end);
/** A closed shape of 3 to 1024 points, filled by the even-odd rule. */
int oled_draw_polygon(struct oled *oled, const struct oled_style *style,
		      const struct oled_point *points, size_t count);
/** Fills the box, from the style's gray to @p end_gray. */
int oled_draw_gradient(struct oled *oled, const struct oled_style *style,
		       const struct oled_box *box, int end_gray, enum oled_direction direction);

/**
 * Draws up to 1 megapixel, one byte a pixel, in rows of box->width bytes.
 * @param box Not NULL.
 * @param alpha Laid out like @p gray, or NULL if opaque. Not premultiplied; 0 keeps what is below.
 */
int oled_draw_pixels(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     const uint8_t *gray, const uint8_t *alpha);

/** Words are in the machine's own byte order. Each row starts on a new byte. */
enum oled_format {
	/** A byte a pixel: cairo's A8, LVGL's L8, Pillow's "L". */
	OLED_FORMAT_GRAY8 = 0,
	/** A bit a pixel, 1 for lit, the leftmost in bit 7: Pillow's "1", LVGL's I1. */
	OLED_FORMAT_MONO_MSB = 1,
	/** The same with the leftmost in bit 0: cairo's A1 on a little-endian machine. */
	OLED_FORMAT_MONO_LSB = 2,
	/** A uint16_t with red in the top 5 bits: cairo's RGB16_565, a 16-bit framebuffer. */
	OLED_FORMAT_RGB565 = 3,
	/** A uint32_t 0xXXRRGGBB, whose XX is ignored: cairo's RGB24, a 32-bit framebuffer. */
	OLED_FORMAT_XRGB8888 = 4
};

/**
 * Draws up to 1 opaque megapixel from another library's buffer. Colours become the same grays as in
 * an image file. Never waits for an answer, and the buffer is free again on return. Since 1.2.
 * @param box Not NULL. Its size is that of the picture.
 * @param pixels The top left pixel. It needs no alignment.
 * @param stride Bytes from the start of one row to that of the next.
 * @return 0; -EINVAL for an unknown format or a stride shorter than a row; -EMSGSIZE if too large.
 */
int oled_draw_buffer(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     const void *pixels, enum oled_format format, int stride);

/** In rising order, so the highest of an animation's frames stands for all of them. */
enum oled_light {
	OLED_LIGHT_TRANSPARENT = 0, /**< it covers nothing */
	OLED_LIGHT_DARK = 1,	    /**< little or nothing shows, as of black ink on no ground */
	OLED_LIGHT_LIT = 2
};

/**
 * Whether @p count pixels would be seen if oled_draw_pixels() drew them on this panel in this
 * style, so that a program can warn its user. Does not ask the daemon. Since 1.2.
 */
enum oled_light oled_judge_pixels(const struct oled *oled, const struct oled_style *style,
				  const uint8_t *gray, const uint8_t *alpha, size_t count);

/*
 * ---- Widgets, since 1.1 ----
 * Each clears its box and draws in the style's gray, like the oledctl command of its name. Unless
 * said otherwise, a NULL box clears the whole layer and draws in the body that
 * oled_layer_get_safe_area() gives. A widget that fails, fails the frame.
 */

enum oled_meter_flag {
	OLED_METER_MISSING = 1 << 0, /**< NaN is no error but a dash, or a gap in a graph */
	OLED_METER_NEEDLE = 1 << 1,  /**< a gauge has a needle, ticks and numbers */
	OLED_METER_SCALE = 1 << 2,   /**< a graph shows the ends of its scale */
	OLED_METER_HEADING = 1 << 3, /**< a graph shows its label, newest value and unit */
	OLED_METER_REPORT = 1 << 4   /**< in place of 0, return a set of enum oled_meter_part */
};

/** What a value, gauge or graph has left out for lack of room. */
enum oled_meter_part {
	OLED_PART_LABEL = 1 << 0,
	OLED_PART_UNIT = 1 << 1,
	OLED_PART_GRAPH = 1 << 2,
	OLED_PART_DIAL = 1 << 3,
	OLED_PART_SCALE = 1 << 4
};

enum oled_notice_flag {
	OLED_NOTICE_CURRENT_LAYER = 1 << 0, /**< use the current layer, and cover only its box */
	OLED_NOTICE_WAKE = 1 << 1	    /**< keep it bright, but not after oled_sleep() */
};

/**
 * The ends of the scale of a bar, gauge or graph. A value beyond it is drawn at its end.
 * -INFINITY and INFINITY, the defaults, leave that end to the widget: 0 and 100, or in a graph the
 * lowest and highest value shown. A widget gives -EINVAL unless @p min is then below @p max.
 */
void oled_style_set_scale(struct oled_style *style, double min, double max);
/** What a bar or gauge measures, or NULL for no label, the default. Copied; may give -ENOMEM. */
int oled_style_set_label(struct oled_style *style, const char *label);
/** What follows a gauge's number, or NULL for nothing, the default. Copied; may give -ENOMEM. */
int oled_style_set_unit(struct oled_style *style, const char *unit);
/**
 * How many values span a graph; fewer fill it from the right. With 0, the default, the
 * values are spread over the width, with at most one to a column.
 */
void oled_style_set_graph_length(struct oled_style *style, int values);
/** A set of enum oled_meter_flag. Default 0. */
void oled_style_set_meter_flags(struct oled_style *style, unsigned int flags);
/**
 * The place on the scale from which a bar or gauge fills, in either direction. It gets a mark.
 * NAN, the default, is the low end. A widget gives -EINVAL for a place beyond the scale.
 */
void oled_style_set_origin(struct oled_style *style, double origin);
/** Divides a bar into this many lamps, or as many as fit. 0, the default, leaves it solid. */
void oled_style_set_segments(struct oled_style *style, int segments);
/** Digits after the point in a meter's number, up to 9. -1, the default, leaves that to it. */
void oled_style_set_decimals(struct oled_style *style, int decimals);
/** The least that a graph's scale spans where an end follows the values. Default 0. */
void oled_style_set_min_range(struct oled_style *style, double range);
/** A set of enum oled_notice_flag. Default 0. */
void oled_style_set_notice_flags(struct oled_style *style, unsigned int flags);

/**
 * Fills the box from the left, or from the bottom if it is taller than wide. With a NULL box, the
 * bar lies across the middle. The style's label takes a part of the box: above the bar if there
 * are 20 rows, at its left if there are fewer, and under an upright bar. A box with no room for
 * the label gives -ERANGE.
 * @return 0, or -EINVAL if @p value is NaN or infinite; the same holds for a gauge and a graph.
 */
int oled_draw_bar(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		  double value);

/**
 * A dial, as large as fits, with the value and the style's unit inside and its label below. In a
 * small box the number goes beside the dial, and the unit and then the dial give way.
 * With OLED_METER_NEEDLE it needs 32x16 pixels, its scale is bold from the origin up, and the value
 * is written only if the style has a unit or decimals.
 * @return 0, or -ERANGE if the number alone does not fit.
 */
int oled_draw_gauge(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    double value);

/**
 * A line through the newest of @p count values, which are oldest first; at most 1000 show. A filled
 * style shades the area under it. With no values it only clears.
 */
int oled_draw_graph(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    const double *values, size_t count);

#define OLED_MAX_BARS 1000

/**
 * A spectrum: an upright bar for each value, with the style's scale and segments. One or two in a
 * wide box lie level. Where there are more than columns, neighbours share a bar, and the highest
 * shows. With no values it only clears.
 * @param peaks A mark for each bar, as from oled_peaks_update(), or NULL.
 * @return 0, or -ERANGE for more than OLED_MAX_BARS.
 */
int oled_draw_bars(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const double *values, const double *peaks, size_t count);

/** The peaks of a row of bars. When its bar drops, each holds, and then falls the scale in 1.5 s.
 */
struct oled_peaks;

/** @return NULL without memory. */
struct oled_peaks *oled_peaks_new(int hold_ms);
/** Accepts NULL. */
void oled_peaks_free(struct oled_peaks *peaks);
/**
 * Moves the peaks on to @p now_ms, of any steady clock. Another @p count starts them afresh.
 * @return @p count levels, borrowed until the next update, or NULL for more than OLED_MAX_BARS.
 */
const double *oled_peaks_update(struct oled_peaks *peaks, const struct oled_style *style,
				const double *values, size_t count, int64_t now_ms);
/** Milliseconds from the last update until the next is due, or -1 if all rest on their bars. */
int oled_peaks_get_wait(const struct oled_peaks *peaks);

/**
 * A reading: the style's label, @p text as large as fits, and the style's unit on its baseline.
 *
 * The size stays as the number changes. There is room for the ends of the style's scale, with its
 * decimals. Without a scale there is room for 888 with the decimals (8888 with none), and without
 * decimals for 888.8. Only a wider number is drawn smaller. The style's size is an upper limit, and
 * its alignment places the label and the number from left to right.
 *
 * A number is never cut: it shrinks, and then the unit, the label and the graph give way. In a
 * narrow box, the unit goes below the number.
 * @param text A number, which is rounded to the style's decimals if it has any; other text such as
 * "open", which has no unit; or NULL or "" for a dash.
 * @param history NULL, or the values of a small graph as for oled_draw_graph(), with NaN for a gap.
 * With a @p count of 0 its room stays empty. A box that is both low and narrow has no graph.
 * @return 0, or -ERANGE if the number alone does not fit.
 */
int oled_draw_value(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		    const char *text, const double *history, size_t count);

/**
 * A built-in icon of the style's size, or as large as fits, in steps of 8 pixels. It is centred
 * unless the style's alignment was set. A width or height of 0 is the icon's own; the
 * alignment then says which part of it is at x or y, as for text.
 * @return 0, or -ENOENT for an unknown name; the error then offers one that is near, if any.
 * -ENOTSUP if the icon is newer than the daemon.
 */
int oled_draw_icon(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const char *name);
/** @return The name of icon number @p index, or NULL past the last. Later releases add icons. */
const char *oled_get_icon_name(size_t index);

/**
 * The smallest QR code that holds the text, black on white whatever the style's gray. It is as
 * large as fits, and placed like an icon. A NULL box is the whole layer.
 * @return 0; -EINVAL for an empty text; -ERANGE if no code holds it, or the code does not fit the
 *         box; -ENOTSUP if liboled was built without libqrencode.
 */
int oled_draw_qr(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		 const char *text);

/**
 * A list under the style's label, with as many rows as fit around the chosen item. That one is
 * inverted, and scrolls if it is long. To move the choice, draw the menu again.
 * @param chosen An index into @p items.
 * @return 0; -EINVAL without items; -ERANGE for a wrong index, or if not even one row fits.
 */
int oled_draw_menu(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		   const char *const *items, size_t count, size_t chosen);
/**
 * The same, but what follows an item's first tab is its value. That stands at the right, and stays
 * whole while the label gives way. Since 1.2.
 */
int oled_draw_menu_with_values(struct oled *oled, const struct oled_style *style,
			       const struct oled_box *box, const char *const *items, size_t count,
			       size_t chosen);

/**
 * A number that is being set: the style's label, the number with the style's unit, and a bar for
 * its place on the style's scale, if that has both ends. To change it, draw again. Since 1.2.
 * @param step As for oled_step_number(). The number has at least as many decimals.
 * @return 0; -EINVAL for a step below 0.000001; -ERANGE for a number past a billion, or one that
 *         does not fit.
 */
int oled_draw_adjust(struct oled *oled, const struct oled_style *style, const struct oled_box *box,
		     double value, double step);

/**
 * From the commit on, covers the panel with a message, which outlives the connection. It replaces
 * this user's last one, on the kept layer "notify-UID" with a z of 1000. The current layer stays
 * selected. The text is in the style's font and as large as fits, up to its size or else 24.
 * @param icon A name as for oled_draw_icon(), or NULL.
 * @param milliseconds How long it shows. With 0 it stays until it is replaced or removed.
 */
int oled_notify(struct oled *oled, const struct oled_style *style, const char *text,
		const char *icon, int milliseconds);

/**
 * Two-colour glass has a band of another colour, such as 16 yellow rows above blue ones.
 * @param[out] band Its place on the panel; all 0 on glass of one colour.
 */
int oled_get_band(struct oled *oled, struct oled_box *band);

/**
 * Where to lay out a screen within @p box (NULL for the whole layer), in the layer's coordinates.
 * @param[out] body Keeps off the panel's edges, which the pixel shift may cut, and off the band if
 *                  16 pixels are left beside that.
 * @param[out] heading The band, if it can hold a line of text above or below the body; or else all
 *                     0. May be NULL.
 */
int oled_layer_get_safe_area(struct oled *oled, const struct oled_box *box, struct oled_box *body,
			     struct oled_box *heading);

/* ---- Images, decoded in the caller's process ---- */

enum oled_fit {
	OLED_FIT_SHRINK = 0,  /**< as CONTAIN, but never enlarged */
	OLED_FIT_CONTAIN = 1, /**< the largest size that shows all of it */
	OLED_FIT_COVER = 2,   /**< fills the space; the middle is kept */
	OLED_FIT_NONE = 3     /**< not scaled; the middle is kept */
};

/**
 * Reads a PNG, JPEG, GIF, WebP, BMP, PNM or XBM of up to 64 megapixels, known by its content, and
 * fits it into width x height (up to 1 megapixel) while decoding. Needs no connection.
 * @param fd A file or a pipe. It stays the caller's, and is not used after the call.
 * @param[out] image The first frame; free it with oled_image_free().
 * @return 0; -EBADMSG if damaged; -ENOTSUP for another format; -EFBIG if too large.
 */
int oled_image_load(struct oled *oled, int fd, int width, int height, enum oled_fit fit,
		    struct oled_image **image);
void oled_image_free(struct oled_image *image);

int oled_image_get_width(const struct oled_image *image);
int oled_image_get_height(const struct oled_image *image);
/** @return Pixels for oled_draw_pixels(), valid until the next frame or oled_image_free(). */
const uint8_t *oled_image_get_gray(const struct oled_image *image);
/** @return The same for alpha, or NULL if the image is opaque. */
const uint8_t *oled_image_get_alpha(const struct oled_image *image);

/** @return How long the current frame shows, in milliseconds; 0 in a still image. */
int oled_image_get_delay(const struct oled_image *image);
/** @return How often the file asks for its frames to be played: 0 for ever, 1 in a still image. */
int oled_image_get_plays(const struct oled_image *image);
/**
 * Moves on to the next frame, composed with the earlier ones as the file asks.
 * @return 1; 0 after the last frame, having returned to the first; or an error.
 */
int oled_image_next_frame(struct oled *oled, struct oled_image *image);

/**
 * Spreads the current frame's grays from black to white, so that a dull or dark picture uses the
 * few that a panel has. The darkest and the lightest 1% of the visible pixels are clipped. Contrast
 * grows eightfold at most, and a picture of one gray stays as it is.
 */
void oled_image_stretch_contrast(struct oled_image *image);

/** Writes the current frame as an 8-bit gray PNG, with alpha if it has any. */
int oled_image_save_png(struct oled *oled, const struct oled_image *image, int fd);

/*
 * ---- The panel ----
 * These act at once, for every client, and need no commit. A restart of the daemon undoes all
 * but oled_sleep().
 */

/**
 * 1 to 255, or -1 for the configured one; 0 turns the panel off until another or oled_wake().
 * One above the configuration's max-brightness gives that.
 */
int oled_set_brightness(struct oled *oled, int brightness);
int oled_set_inverted(struct oled *oled, int inverted);
/** Spaces the gray levels by an exponent from 0.2 to 5; 0 returns to the configured curve. */
int oled_set_gamma(struct oled *oled, double exponent);
/** Sets the pulse widths of levels 1 to 15, strictly rising, in the controller's units. */
int oled_set_gamma_table(struct oled *oled, const uint8_t widths[15]);
/** Turns the panel and its supply off until oled_wake(). Drawing goes on unseen. */
int oled_sleep(struct oled *oled);
int oled_wake(struct oled *oled);
/** Resets the controller, sets it up again and repaints. */
int oled_reset(struct oled *oled);
/** Lights every pixel whatever is drawn, to find dead ones. */
int oled_set_all_on(struct oled *oled, int all_on);

/** Drives only @p rows rows from @p y; 0 rows for all. -ENOTSUP if the controller cannot. */
int oled_set_partial(struct oled *oled, int y, int rows);

/**
 * Has the controller roll @p rows rows from @p y sideways, with no traffic on the bus. Rows go
 * in groups of 8, and 0 rows is all. What is drawn meanwhile restarts the movement.
 * @param speed 1 (slowest) to 8 rolls right, -1 to -8 left, and 0 stops.
 * @return 0, or -ENOTSUP if the controller cannot.
 */
int oled_set_scroll(struct oled *oled, int y, int rows, int speed);

/**
 * The same in any of eight directions. Since 1.1.
 * @param speed 1 (slowest) to 8, or 0 to stop.
 * @param right 1 for right, -1 for left, or 0.
 * @param down 1 for down, -1 for up, or 0. An SSD1306 with 64 rows rolls straight up or down only
 *             as a whole, and then gets a byte for each step.
 */
int oled_set_scroll_2d(struct oled *oled, int y, int rows, int speed, int right, int down);

/**
 * Shows the inverse of the wear map in place of the picture.
 * @param milliseconds For how long. 0 ends a healing that is under way.
 * @return 0, or -ENODATA if the wear is even.
 */
int oled_heal(struct oled *oled, int milliseconds);

/*
 * ---- Pages, since 1.1 ----
 * A page is the visible layers that oled_layer_set_page() has given its name. Pages take turns in
 * the order of their names. These calls act at once, for every client, on what was committed.
 */

/** @param[out] name The page on show, or "" if there are none. Valid until the next call. */
int oled_get_page(struct oled *oled, const char **name);

/**
 * @param hold_ms How long the page stays unless it is turned by a key or a call. 0 means the
 *                configured time of a page, and a negative one for ever.
 * @return 0, or -ENOENT if there is no such page; the error then names those that there are.
 */
int oled_show_page(struct oled *oled, const char *name, int hold_ms);

/** The same for the next page (a @p step of 1), the previous one (-1), or the one on show (0). */
int oled_turn_page(struct oled *oled, int step, int hold_ms);

/* ---- Looking ---- */

/**
 * The glass, with any margin, once it has caught up with what was committed. It is black unless
 * the panel is on. Free it with oled_image_free().
 */
int oled_screenshot(struct oled *oled, struct oled_image **image);

/** The same without the pixel shift, so that each pixel is where it was drawn. Since 1.2. */
int oled_screenshot_unshifted(struct oled *oled, struct oled_image **image);

/** Each pixel's estimated wear, scaled so that the worst is 255. OLED_LIST_WEAR has figures. */
int oled_get_wear_map(struct oled *oled, struct oled_image **image);

/** The keys of each list are in liboled(3). Later releases add keys. */
enum oled_list_kind {
	OLED_LIST_PANELS = 0, /**< all of the daemon's */
	OLED_LIST_LAYERS = 1, /**< this panel's, from the bottom up */
	OLED_LIST_FONTS = 2,
	OLED_LIST_WEAR = 3 /**< one row, for this panel */
};

enum oled_type {
	OLED_TYPE_NONE = 0, /**< no such row or key */
	OLED_TYPE_NUMBER = 1,
	OLED_TYPE_BOOLEAN = 2,
	OLED_TYPE_TEXT = 3
};

/** @param[out] list Free it with oled_list_free(); its strings live as long as it does. */
int oled_list_fetch(struct oled *oled, enum oled_list_kind kind, struct oled_list **list);
void oled_list_free(struct oled_list *list);

size_t oled_list_get_count(const struct oled_list *list);
/** @return The row's key number @p index, or NULL past the last. */
const char *oled_list_get_key(const struct oled_list *list, size_t row, size_t index);
enum oled_type oled_list_get_type(const struct oled_list *list, size_t row, const char *key);
/** @return A number or a boolean, or 0 for anything else. */
int64_t oled_list_get_number(const struct oled_list *list, size_t row, const char *key);
/** @return A text, or "" for anything else. */
const char *oled_list_get_text(const struct oled_list *list, size_t row, const char *key);

/* ---- Events ---- */

enum oled_event {
	OLED_EVENT_FRAME = 1 << 0, /**< the glass changed; oled_screenshot() fetches it */
	OLED_EVENT_STATE = 1 << 1, /**< the panel's state changed; oled_get_state() has it */
	OLED_EVENT_KEY = 1 << 2,   /**< presses wait for oled_read_key(). Since 1.1. */

	/* These come only after oled_set_nonblocking(), and need no oled_subscribe(). Since 1.2. */

	/** There is a new connection, and the panel's size may be new: set up and draw. */
	OLED_EVENT_CONNECTED = 1 << 3,
	/** The connection was lost, and oled_error() says why. Never comes with CONNECTED. */
	OLED_EVENT_DISCONNECTED = 1 << 4,
	/** The last oled_commit() is on the glass, or oled_get_state() says why it cannot be. */
	OLED_EVENT_SHOWN = 1 << 5,
	/**
	 * A frame was dropped, or a daemon that runs refuses to connect. oled_error() says why, and
	 * oled_get_error_code() gives -ESTALE for a frame that only needs to be drawn again.
	 */
	OLED_EVENT_ERROR = 1 << 6,

	/**
	 * Only for oled_subscribe(), along with OLED_EVENT_KEY: held arrow keys repeat, and
	 * oled_read_key() gives any enum oled_press. Needs oledd 1.2. Since 1.2.
	 */
	OLED_EVENT_KEY_REPEAT = 1 << 7
};

/** Asks for a set of enum oled_event, in place of the previous set. */
int oled_subscribe(struct oled *oled, unsigned int events);

/**
 * A descriptor to poll for reading, and for nothing else. It is the handle's: never close it.
 *
 * After oled_set_nonblocking(), it stays the same for the handle's life, and is readable whenever
 * oled_dispatch() has work or events.
 *
 * Otherwise it is readable on an event and when the daemon goes. Call oled_dispatch() before each
 * poll, since other calls may have read events. It stays open until oled_connect(),
 * oled_reconnect() or oled_free(), so take it out of an epoll set before those.
 * @return The descriptor, or -1 for a blocking handle without a connection.
 */
int oled_get_fd(const struct oled *oled);

/**
 * Does not block. After oled_set_nonblocking(), it also sends what is queued and tries to connect.
 * @return The set of events since the last call. Only a blocking handle returns an error.
 */
int oled_dispatch(struct oled *oled);

/** @return The panel's state as of the last connect, commit or event. */
enum oled_state oled_get_state(const struct oled *oled);

/*
 * ---- Keys, since 1.1 ----
 * A press that wakes a dimmed or idle panel does nothing else. Any other goes to one client: of
 * those whose current layer is on show, the last to subscribe to OLED_EVENT_KEY. With no such
 * client, it turns the page.
 */

enum oled_key {
	OLED_KEY_UP = 0,
	OLED_KEY_DOWN = 1,
	OLED_KEY_LEFT = 2,
	OLED_KEY_RIGHT = 3,
	OLED_KEY_SELECT = 4,
	OLED_KEY_BACK = 5
};

/** The last two need OLED_EVENT_KEY_REPEAT; without it, a knob's step is short. Since 1.2. */
enum oled_press {
	OLED_PRESS_SHORT = 0,
	OLED_PRESS_HOLD = 1,
	/** Follows a hold, ever faster. It is dropped while another press waits to be read. */
	OLED_PRESS_REPEAT = 2,
	/** One step of a knob: OLED_KEY_DOWN for clockwise, or OLED_KEY_UP. */
	OLED_PRESS_KNOB = 3
};

/**
 * Takes the oldest press that has not been read.
 * @param timeout_ms How long to wait for one. 0 returns at once, and a negative one waits for ever.
 * @param[out] hold Whether the key was held down, as an enum oled_press; may be NULL.
 * @return 1; 0 once the time is up; -EINTR after a signal; -EINVAL without OLED_EVENT_KEY.
 */
int oled_read_key(struct oled *oled, int timeout_ms, enum oled_key *key, int *hold);

/**
 * Does what a press of the real key does, but reaches another user's client only from root.
 * @return 0, or 1 if it passed over such a client.
 */
int oled_press_key(struct oled *oled, enum oled_key key, int hold);
/** The same for any kind of press. A repeat counts only after a hold of its key. Since 1.2. */
int oled_press_key_as(struct oled *oled, enum oled_key key, enum oled_press press);

/**
 * Moves the choice among @p count items as a press does in oledctl menu: round the ends, except
 * for a repeat. Since 1.2.
 * @param press The hold of oled_read_key().
 * @return The new choice. Select and back leave it as it is.
 */
size_t oled_step_menu(size_t chosen, size_t count, enum oled_key key, int press);

/**
 * Changes a number as a press does in oledctl adjust: right, up and a clockwise knob raise it, as
 * far as @p max. Counts in millionths, so steps of 0.1 from 0 reach exactly 0.3. Since 1.2.
 * @return The new number. Select and back leave it as it is.
 */
double oled_step_number(double value, double min, double max, double step, enum oled_key key,
			int press);

/** @return "up", "down", "left", "right", "select" or "back"; NULL for any other number. */
const char *oled_get_key_name(enum oled_key key);

#ifdef __cplusplus
}
#endif

#endif
