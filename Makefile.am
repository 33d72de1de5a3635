# One Makefile; each folder lists its own files and tests in a Makemodule.am.
ACLOCAL_AMFLAGS = -I m4

AM_CPPFLAGS = $(TIME64_CPPFLAGS) -include config.h -I$(top_srcdir) -I$(top_srcdir)/libclient \
	$(EVENT_CFLAGS) $(FREETYPE_CFLAGS) $(GPIOD_CFLAGS) $(INIH_CFLAGS) $(PNG_CFLAGS) \
	$(FONTCONFIG_CFLAGS) $(HARFBUZZ_CFLAGS) $(FRIBIDI_CFLAGS) $(JPEG_CFLAGS) \
	$(QRENCODE_CFLAGS) $(SECCOMP_CFLAGS) $(SYSTEMD_CFLAGS) $(UTF8PROC_CFLAGS) \
	$(WEBP_CFLAGS) $(EVDEV_CFLAGS) $(JSON_CFLAGS) $(MOSQUITTO_CFLAGS) $(MPDCLIENT_CFLAGS) \
	$(CHECK_CFLAGS)
AM_CPPFLAGS += -DSCREENS_DIR=\"$(pkgdatadir)/screens\"
AM_CFLAGS = -std=c11 -pthread -ftree-vectorize $(WARNING_CFLAGS)
AM_LDFLAGS = -Wl,--as-needed

bin_PROGRAMS =
sbin_PROGRAMS =
noinst_PROGRAMS =
check_PROGRAMS =
lib_LTLIBRARIES =
noinst_LTLIBRARIES =
noinst_LIBRARIES =
check_LIBRARIES =
dist_man_MANS =
dist_doc_DATA =
TESTS =
BUILT_SOURCES =
CLEANFILES =
EXTRA_DIST = CONTRIBUTING.md LICENSE .clang-format .clang-tidy scripts

# For scripts/ci/lint.
print-cppflags:
	@echo $(DEFS) -I$(abs_top_builddir) $(AM_CPPFLAGS)

include common/Makemodule.am
include protocol/Makemodule.am
include models/Makemodule.am
include emulator/Makemodule.am
include libclient/Makemodule.am
include libclient/connection/Makemodule.am
include libclient/image/Makemodule.am
include libclient/widgets/Makemodule.am
include python/Makemodule.am
include oledctl/Makemodule.am
include oledctl/show/Makemodule.am
include fonts/Makemodule.am
include daemon/Makemodule.am
include daemon/config/Makemodule.am
include daemon/server/Makemodule.am
include daemon/input/Makemodule.am
include daemon/display/Makemodule.am
include daemon/scene/Makemodule.am
include daemon/draw/Makemodule.am
include daemon/text/Makemodule.am
include daemon/panel/Makemodule.am
include daemon/flush/Makemodule.am
include daemon/chip/Makemodule.am
include daemon/bus/Makemodule.am
include daemon/base/Makemodule.am
include screens/Makemodule.am
include setup/Makemodule.am
include systemd/Makemodule.am
include init/Makemodule.am
include examples/Makemodule.am
include docs/Makemodule.am
include tests/Makemodule.am
include tests/bench/Makemodule.am
