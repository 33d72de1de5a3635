/* libmpdclient, which is loaded when a screen has the source mpd. */
#pragma once

#include <mpd/client.h>

#include "common/library.h"

#define MPDCLIENT_FUNCTIONS(F)                                                                     \
	F(mpd_connection_clear_error)                                                              \
	F(mpd_connection_get_error)                                                                \
	F(mpd_connection_get_error_message)                                                        \
	F(mpd_connection_get_fd)                                                                   \
	F(mpd_connection_get_server_error)                                                         \
	F(mpd_connection_new)                                                                      \
	F(mpd_run_albumart)                                                                        \
	F(mpd_run_binarylimit)                                                                     \
	F(mpd_run_current_song)                                                                    \
	F(mpd_run_noidle)                                                                          \
	F(mpd_run_readpicture)                                                                     \
	F(mpd_run_status)                                                                          \
	F(mpd_send_idle_mask)                                                                      \
	F(mpd_settings_free)                                                                       \
	F(mpd_settings_get_host)                                                                   \
	F(mpd_settings_get_port)                                                                   \
	F(mpd_settings_new)                                                                        \
	F(mpd_song_free)                                                                           \
	F(mpd_song_get_tag)                                                                        \
	F(mpd_song_get_uri)                                                                        \
	F(mpd_status_free)                                                                         \
	F(mpd_status_get_audio_format)                                                             \
	F(mpd_status_get_elapsed_ms)                                                               \
	F(mpd_status_get_kbit_rate)                                                                \
	F(mpd_status_get_state)                                                                    \
	F(mpd_status_get_total_time)                                                               \
	F(mpd_status_get_volume)

extern struct mpdclient {
	MPDCLIENT_FUNCTIONS(LIBRARY_POINTER)
} mpdclient;
