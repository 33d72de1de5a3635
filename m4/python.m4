dnl OLED_PYTHON
dnl Adds --without-python, and sets HAVE_PYTHON and pythondir. That is the folder below the prefix
dnl which Python searches, or the usual one if it searches none. AM_PATH_PYTHON is not used, since
dnl for /usr/local it gives a folder that Debian's Python does not search. A cross build cannot ask
dnl the board's Python, so it has the package only if PYTHON_SITE names the folder.
AC_DEFUN([OLED_PYTHON], [
	AC_ARG_WITH([python], [AS_HELP_STRING([--without-python], [build without the Python package])])
	AC_ARG_VAR([PYTHON], [the Python to install the package for; by default the system's])
	AC_ARG_VAR([PYTHON_SITE],
		[the folder for the Python package, below the prefix, such as lib/python3.11/site-packages])
	oled_site=
	AS_IF([test "$with_python" = no], [], [test -n "$PYTHON_SITE"], [
		AS_CASE([$PYTHON_SITE], [/*],
			[AC_MSG_ERROR([give PYTHON_SITE below the prefix, such as lib/python3.11/site-packages])])
		oled_site=$PYTHON_SITE
	], [test "$cross_compiling" = yes], [
		oled_advice='a cross build needs PYTHON_SITE for the Python package, such as'
		oled_advice="$oled_advice PYTHON_SITE=lib/python3.11/site-packages"
		AS_IF([test "$with_python" = yes], [AC_MSG_ERROR([$oled_advice])], [AC_MSG_WARN([$oled_advice])])
	], [
		AC_PATH_PROG([PYTHON], [python3], [false], [/usr/bin$PATH_SEPARATOR$PATH])
		AS_CASE([$prefix], [NONE], [oled_prefix=$ac_default_prefix], [oled_prefix=$prefix])
		oled_site=$("$PYTHON" -c ['
import os, site, sys
if sys.version_info >= (3, 9):
    searched = [os.path.relpath(folder, sys.argv[1] or "/") for folder in site.getsitepackages()]
    usual = "lib/python%d.%d/site-packages" % sys.version_info[:2]
    print(next((folder for folder in searched if folder.startswith("lib")), usual))
'] "$oled_prefix")
	])
	AS_IF([test -n "$oled_site"],
		[oled_with="$oled_with python"],
		[test "$with_python" = yes],
		[AC_MSG_ERROR([--with-python was given, but Python 3.9 or later is not installed])],
		[oled_without="$oled_without python"])
	AC_SUBST([pythondir], ['${prefix}'/$oled_site])
	AM_CONDITIONAL([HAVE_PYTHON], [test -n "$oled_site"])
])
