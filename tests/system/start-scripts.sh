#!/bin/sh
# Runs in a throwaway system with OpenRC, where oledd is installed and $1 has its start scripts.
set -eu
scripts=$1
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
PATH=/usr/local/sbin:/usr/local/bin:$PATH

# Keep OpenRC away from this machine's control groups.
mount -t tmpfs tmpfs /run
mount -t tmpfs tmpfs /sys/fs/cgroup
rm -f /var/log/oledd.log

# configure PANEL MODEL
configure() {
	printf '[panel %s]\nmodel = %s\nbus = virtual\n' "$1" "$2" >/etc/oledd.conf
}

has_panel() {
	oledctl --panel "$1" status >/dev/null 2>&1
}

# check_start_and_reload COMMAND: it takes start or reload.
check_start_and_reload() {
	configure first no-such-model
	! "$1" start 2>/run/message || fail "$1 starts with a bad file"
	grep -q no-such-model /run/message || fail "$1 does not say what is wrong with the file"

	configure first ssd1306-128x64
	"$1" start
	eventually has_panel first
	daemon=$(pidof oledd)

	configure second no-such-model
	! "$1" reload 2>/dev/null || fail "$1 reloads a bad file"
	configure second ssd1306-128x64
	"$1" reload
	eventually has_panel second
	[ "$(pidof oledd)" = "$daemon" ] || fail "$1 restarts in place of a reload"
}

openrc() {
	rc-service --nodeps oledd "$1"
}

install "$scripts/openrc" /etc/init.d/oledd
mkdir /run/openrc
echo default >/run/openrc/softlevel
rc-update --update
check_start_and_reload openrc
eventually grep -q 'configuration reloaded' /var/log/oledd.log
kill -KILL "$daemon"
eventually has_panel second
openrc stop
! pidof oledd >/dev/null || fail 'oledd outlives its stop'
echo 'ok: OpenRC starts, logs, reloads, restarts after a crash and stops'

# Under OpenWrt's shell, with just enough of procd to run the command and to signal it.
procd() {
	# shellcheck disable=SC2016 # for the inner shell
	busybox ash -c '
		procd_open_instance() { :; }
		procd_set_param() { [ "$1" != command ] || command=$2; }
		procd_close_instance() { "$command" 2>/dev/null & echo $! >/run/procd.pid; }
		procd_send_signal() { [ "$1" = oledd ] && kill -s "$3" "$(cat /run/procd.pid)"; }
		. "$0" && "$1_service"' "$scripts/procd" "$1"
}

check_start_and_reload procd
echo "ok: procd's script starts and reloads"
