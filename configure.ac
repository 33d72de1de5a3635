AC_PREREQ([2.69])
AC_INIT([oledd], [1.2.0])
AC_CONFIG_SRCDIR([libclient/oled.h])
AC_CONFIG_AUX_DIR([build-aux])
AC_CONFIG_MACRO_DIRS([m4])
AC_CONFIG_HEADERS([config.h])
AM_INIT_AUTOMAKE([1.16 foreign subdir-objects tar-ustar -Wall -Wno-portability])
AM_SILENT_RULES([yes])

AC_PROG_CC
AC_USE_SYSTEM_EXTENSIONS
AC_SYS_LARGEFILE
OLED_TIME64
OLED_ATOMIC64
AC_PROG_AWK
AM_PROG_AR
: "${AR_FLAGS=cr}" "${ARFLAGS=cr}"
AC_SUBST([ARFLAGS])
LT_INIT([disable-static])
PKG_PROG_PKG_CONFIG
PKG_INSTALLDIR

OLED_REQUIRE([EVENT], [libevent_core >= 2.1], [libevent-dev])
OLED_REQUIRE([FREETYPE], [freetype2], [libfreetype-dev])
OLED_REQUIRE([GPIOD], [libgpiod >= 1.6], [libgpiod-dev])
OLED_REQUIRE([INIH], [inih], [libinih-dev])
OLED_REQUIRE([PNG], [libpng >= 1.6], [libpng-dev])

PKG_CHECK_EXISTS([libgpiod >= 2], [gpiod_api=2], [gpiod_api=1])
AM_CONDITIONAL([GPIOD_2], [test "$gpiod_api" = 2])

OLED_OPTIONAL([fontconfig], [FONTCONFIG], [fontconfig], [fonts by family name])
OLED_OPTIONAL([harfbuzz], [HARFBUZZ], [harfbuzz], [joined scripts])
OLED_OPTIONAL([fribidi], [FRIBIDI], [fribidi], [right-to-left text])
OLED_OPTIONAL([utf8proc], [UTF8PROC], [libutf8proc], [composing accents and grapheme clusters])
OLED_OPTIONAL([libjpeg], [JPEG], [libjpeg], [JPEG images])
OLED_OPTIONAL([giflib], [GIF], [], [GIF images], [gif_lib.h], [gif], [DGifOpen])
OLED_OPTIONAL([libwebp], [WEBP], [libwebp libwebpdemux], [WebP images])
OLED_OPTIONAL([libqrencode], [QRENCODE], [libqrencode], [QR codes])
OLED_OPTIONAL([libseccomp], [SECCOMP], [libseccomp >= 2.5], [oledctl run])
OLED_OPTIONAL([json-c], [JSON], [json-c >= 0.15], [JSON in the values of oledctl show])
OLED_OPTIONAL([libmosquitto], [MOSQUITTO], [libmosquitto >= 2], [the source mqtt of oledctl show])
OLED_OPTIONAL([libmpdclient], [MPDCLIENT], [libmpdclient >= 2.20], [the source mpd of oledctl show])
OLED_OPTIONAL([libevdev], [EVDEV], [libevdev], [knobs, remotes and other input devices])
OLED_OPTIONAL([libsystemd], [SYSTEMD], [libsystemd], [socket activation and the watchdog])

AC_DEFINE_UNQUOTED([BUILT_WITH], ["$oled_with"], [The optional libraries in this build.])
AC_DEFINE_UNQUOTED([BUILT_WITHOUT], ["$oled_without"], [The optional libraries that are left out.])

OLED_PYTHON

# Only an example uses cairo.
PKG_CHECK_MODULES([CAIRO], [cairo], [have_cairo=yes], [have_cairo=no])
AM_CONDITIONAL([HAVE_CAIRO], [test "$have_cairo" = yes])
AS_IF([test "$have_cairo" = yes], [AC_DEFINE([HAVE_CAIRO], [1], [Define if cairo is there.])])

PKG_CHECK_MODULES([CHECK], [check >= 0.15], [have_check=yes], [have_check=no])
AM_CONDITIONAL([HAVE_CHECK], [test "$have_check" = yes])

AC_ARG_ENABLE([fuzzers], [AS_HELP_STRING([--enable-fuzzers], [build the libFuzzer targets])])
AM_CONDITIONAL([FUZZERS], [test "$enable_fuzzers" = yes])

AC_ARG_ENABLE([werror], [AS_HELP_STRING([--enable-werror], [treat warnings as errors])])
WARNING_CFLAGS="-Wall -Wextra -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
-Wundef -Wvla -Wwrite-strings -Wpointer-arith -Wimplicit-fallthrough -Wold-style-definition"
AS_IF([test "$enable_werror" = yes], [WARNING_CFLAGS="$WARNING_CFLAGS -Werror"])
AC_SUBST([WARNING_CFLAGS])

# libtool gives no run path for /usr/local/lib, which the loader searches only after ldconfig.
AS_CASE([$prefix], [NONE | /usr/local], [RUNPATH_LDFLAGS='-Wl,--enable-new-dtags,-rpath,$(libdir)'])
AC_SUBST([RUNPATH_LDFLAGS])

AC_CONFIG_FILES([Makefile libclient/oled.pc])
AC_OUTPUT

AC_MSG_NOTICE([libgpiod API $gpiod_api; with:${oled_with:- nothing}; without:${oled_without:- nothing}])
