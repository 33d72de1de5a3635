dnl OLED_TIME64
dnl Sets TIME64_CPPFLAGS to what gives a 64-bit time_t, which 32-bit glibc has only on request.
dnl The system's libraries may keep the narrow one, so no time may pass to them, or through oled.h.
AC_DEFUN([OLED_TIME64], [
	m4_pushdef([oled_program],
		[AC_LANG_PROGRAM([[#include <time.h>]], [[_Static_assert(sizeof(time_t) == 8, "");]])])
	AC_MSG_CHECKING([what a 64-bit time_t needs])
	TIME64_CPPFLAGS=
	AC_COMPILE_IFELSE([oled_program], [AC_MSG_RESULT([nothing])], [
		oled_cppflags=$CPPFLAGS
		CPPFLAGS="$CPPFLAGS -D_TIME_BITS=64"
		AC_COMPILE_IFELSE([oled_program],
			[TIME64_CPPFLAGS=-D_TIME_BITS=64
			 AC_MSG_RESULT([$TIME64_CPPFLAGS])],
			[AC_MSG_RESULT([a newer C library])
			 AC_MSG_WARN([clocks and nights will be wrong from 2038; glibc 2.34 or musl 1.2 mends that])])
		CPPFLAGS=$oled_cppflags
	])
	AC_SUBST([TIME64_CPPFLAGS])
	m4_popdef([oled_program])
])

dnl OLED_ATOMIC64
dnl Adds libatomic to LIBS where the processor has no 64-bit atomics, as on ARMv6.
AC_DEFUN([OLED_ATOMIC64], [
	m4_pushdef([oled_program],
		[AC_LANG_PROGRAM([[_Atomic long long count;]], [[count += 2; return count == 3;]])])
	AC_MSG_CHECKING([what 64-bit atomics need])
	AC_LINK_IFELSE([oled_program], [AC_MSG_RESULT([nothing])], [
		LIBS="$LIBS -latomic"
		AC_LINK_IFELSE([oled_program], [AC_MSG_RESULT([-latomic])],
			[AC_MSG_ERROR([libatomic is missing; it comes with gcc])])
	])
	m4_popdef([oled_program])
])
