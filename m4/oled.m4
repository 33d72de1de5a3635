dnl OLED_REQUIRE(VARIABLE, pkg-config module, Debian package)
AC_DEFUN([OLED_REQUIRE], [
	PKG_CHECK_MODULES([$1], [$2], [],
		[AC_MSG_ERROR([$2 is missing; install $3, or run scripts/lib/install-packages])])
])

dnl OLED_OPTIONAL(name, VARIABLE, pkg-config module, purpose, [header, library, function])
dnl Adds --without-name, and sets HAVE_VARIABLE for the compiler and for automake.
dnl The last three arguments find a library that ships no pkg-config file.
AC_DEFUN([OLED_OPTIONAL], [
	AC_ARG_WITH([$1], [AS_HELP_STRING([--without-$1], [build without $4])])
	oled_found=no
	AS_IF([test "$AS_TR_SH([with_$1])" != no], [
		m4_ifval([$3],
			[PKG_CHECK_MODULES([$2], [$3], [oled_found=yes], [:])],
			[AC_CHECK_HEADER([$5],
				[AC_CHECK_LIB([$6], [$7], [oled_found=yes; $2_LIBS=-l$6])])
			 AC_SUBST([$2_LIBS])])
	])
	AS_IF([test "$oled_found" = yes],
		[AC_DEFINE([HAVE_$2], [1], [Define to build with $4.])
		 oled_with="$oled_with $1"],
		[test "$AS_TR_SH([with_$1])" = yes],
		[AC_MSG_ERROR([--with-$1 was given, but $1 is not installed])],
		[oled_without="$oled_without $1"])
	AM_CONDITIONAL([HAVE_$2], [test "$oled_found" = yes])
])
