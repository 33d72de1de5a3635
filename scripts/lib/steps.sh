# shellcheck shell=sh
# For scripts/install and scripts/package, which show steps and keep the details in the file $log.

fail() {
	printf '%s\n' "$0: $*" >&2
	exit 1
}

# Call it before any step, so that sudo's question or refusal does not land in the log.
require_root_access() {
	[ "$(id -u)" != 0 ] || return 0
	command -v sudo >/dev/null || fail 'sudo is missing; run this as root'
	sudo true || fail 'this needs sudo; run it as a user who has that, or as root'
}

as_root() {
	if [ "$(id -u)" = 0 ]; then "$@"; else sudo "$@"; fi
}

# A new board often runs its first update in the background, so this waits for the lock.
apt_get() {
	as_root env DEBIAN_FRONTEND=noninteractive apt-get -y -o DPkg::Lock::Timeout=600 "$@"
}

# fail_with_log WHAT
# shellcheck disable=SC2154 # the caller's
fail_with_log() {
	tail -n 20 "$log" >&2
	fail "$1 failed. The whole log is $log"
}

# step WHAT COMMAND...
step() {
	what=$1
	shift
	echo "$what..."
	"$@" >>"$log" 2>&1 </dev/null || fail_with_log "$what"
}

# Of this machine, such as bookworm.
# shellcheck disable=SC1091 # not the project's
get_release() (
	. /etc/os-release
	echo "${VERSION_CODENAME:-$ID}"
)

# get_package_folder RELEASE ARCHITECTURE
get_package_folder() {
	echo "_build-packages/$1-$2"
}
