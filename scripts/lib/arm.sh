# shellcheck shell=sh
# Cross-building for ARM, each architecture in a Debian root of its own. armv6 and armhf get
# Debian 12, with libgpiod 1.6 and libraries with a 32-bit time_t, and arm64 gets Debian 13, unless
# $OLED_RELEASE names another.

# shellcheck disable=SC2034 # for the scripts that read this file
arm_choose() {
	architecture=$1 arm_flags=
	case $1 in
	armv6)
		# Debian's armhf needs ARMv7, so armel stands in for 32-bit Raspberry Pi OS.
		architecture=armel host=arm-linux-gnueabi qemu_user='qemu-arm -cpu arm1176'
		release=bookworm arm_flags='-march=armv6+fp -marm -mfloat-abi=softfp'
		;;
	armhf)
		host=arm-linux-gnueabihf qemu_user=qemu-arm release=bookworm
		kernel_architecture=arm kernel_flavour=armmp
		;;
	arm64)
		host=aarch64-linux-gnu qemu_user=qemu-aarch64 release=trixie
		kernel_architecture=arm64 kernel_flavour=arm64
		;;
	*)
		echo "$0: '$1' is none of armv6, armhf and arm64" >&2
		exit 2
		;;
	esac
}

# arm_in_debian ARCHITECTURE COMMAND...
arm_in_debian() {
	arm_choose "$1"
	root_name=${OLED_RELEASE:-$release}-$architecture
	shift
	scripts/ci/in-debian "$root_name" "$@"
}

# Inside that root: installs the compiler and the libraries.
arm_prepare() {
	arm_choose "$1"
	dpkg --add-architecture "$architecture"
	scripts/lib/install-packages "libraries:$architecture" "crossbuild-essential-$architecture"
}
