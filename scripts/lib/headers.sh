# shellcheck shell=sh
# For compiling with another C library than this machine's.

# link_headers FOLDER PACKAGE...: lends the headers of Debian packages, without glibc's beside them.
link_headers() (
	folder=$1
	shift
	multiarch=$(gcc -print-multiarch)
	mkdir -p "$folder"
	dpkg -L "$@" | grep -oE "^/usr/include/($multiarch/)?[^/]+" | grep -v "/$multiarch\$" | sort -u |
		xargs cp -Rsf -t "$folder"
)
