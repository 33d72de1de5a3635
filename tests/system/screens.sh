# shellcheck shell=sh
# For units.sh: the screens and the splash, with the examples of docs/boot.md as they are printed.

# follow_manual HEADING: runs the first example below it.
follow_manual() {
	sed -n "/^#* $1\$/,/^\`\`\`\$/p" /usr/share/doc/oledd/docs/boot.md |
		sed '1,/^```sh$/d; $d' >/tmp/example
	[ -s /tmp/example ] || fail "the manual has no example below '$1'"
	sh -e /tmp/example >/tmp/message 2>&1 || fail "$1: $(cat /tmp/message)"
}

# write_screen NAME: with the commands on standard input.
write_screen() {
	{ echo '#!/bin/sh -e' && cat; } >"/etc/oledd/screens/$1"
	chmod 755 "/etc/oledd/screens/$1"
}

screen_says() {
	journalctl --sync
	journalctl -b -u "oledd-screen@$1" | grep -q "$2"
}

has_layer() {
	oledctl layers | grep -q "^$1"
}

lacks_layer() {
	! has_layer "$1"
}

# glass_shows EVENT: going by what has reached the pins of the panel "spi".
glass_shows() {
	/checks/replay glass oel9m0065 spi4 0 </proc/pins | cmp -s - "/etc/oledd/splash/$1.pgm"
}

# is_refused NAME COMPLAINT
is_refused() {
	! systemctl start "oledd-screen@$1" 2>/dev/null || fail "the screen '$1' starts"
	eventually screen_says "$1" "$2"
	eventually is ActiveState failed "oledd-screen@$1"
	systemctl reset-failed "oledd-screen@$1"
}

check_bad_screens() {
	is_refused missing 'does not exist'
	echo '#!/bin/sh' >/etc/oledd/screens/plain
	is_refused plain 'chmod 755'
	printf 'source system\ntxet {system.host}\n' >/etc/oledd/screens/typo.screen
	is_refused typo 'typo.screen: line 2'
	echo 'ok: a screen that cannot run is explained, and not retried'
}

has_page() {
	oledctl page | grep -qw "$1"
}

check_screen_files() {
	printf 'source system\ngraph {system.uptime} --history 1h\n' >/etc/oledd/screens/up.screen
	systemctl start oledd-screen@up
	eventually has_page up
	sleep 3
	systemctl stop oledd-screen@up
	[ -n "$(ls /var/lib/oledd-screen/up)" ] || fail 'a screen file leaves no history'

	mkdir /run/systemd/system/oledd-screen@player.service.d
	printf '[Service]\nEnvironment=MPD_HOST=/tmp/no-mpd\n' \
		>/run/systemd/system/oledd-screen@player.service.d/host.conf
	systemctl daemon-reload
	systemctl start oledd-screen@player
	eventually has_page player
	eventually screen_says player 'MPD at /tmp/no-mpd cannot be reached'
	systemctl stop oledd-screen@player
	echo 'ok: a screen file and a stock screen run as pages, with a history'
}

check_screen_rights() {
	busybox httpd -p 127.0.0.1:8080 -h /checks
	mkdir /run/systemd/system/oledd-screen@busy.service.d
	printf '[Service]\nCapabilityBoundingSet=CAP_NET_RAW\nAmbientCapabilities=CAP_NET_RAW\n' \
		>/run/systemd/system/oledd-screen@busy.service.d/ping.conf
	systemctl daemon-reload
	write_screen busy <<-'END'
		curl -fsS -o fetched http://127.0.0.1:8080/common.sh
		cmp "$HOME/fetched" /checks/common.sh
		ping -c 1 127.0.0.1
		ip address | grep 127.0.0.1
		oledctl --layer busy stats --once --disk / --interface lo
		oledctl --panel i2c --layer busy run -- \
			i2ctransfer -y 1 w6@0x3c 0 0x20 0 0x8d 0x14 0xaf w1025@0x3c 0x40 0x55=
		touch /var/tmp/mine
		touch /usr/mine || echo "$(id -un) is done"
	END
	oledctl --panel i2c screenshot /tmp/before.png
	systemctl start oledd-screen@busy
	eventually screen_says busy 'oledd-screen is done'
	oledctl --panel i2c screenshot /tmp/now.png
	! cmp -s /tmp/before.png /tmp/now.png || fail "a screen's oledctl run draws nothing"
	eventually has_restarted oledd-screen@busy
	systemctl stop oledd-screen@busy
	oledctl layer busy --remove
	echo 'ok: a screen has the network, its folder and oledctl run, and is restarted'
}

has_restarted() {
	[ "$(show NRestarts "$1")" -gt 0 ]
}

check_screen_needs_polkit() {
	echo 'systemctl reboot || echo refused' | write_screen rash
	systemctl start oledd-screen@rash
	eventually screen_says rash refused
	systemctl stop oledd-screen@rash
	echo 'ok: without the rule, a screen cannot reboot'
}

check_splash() {
	seed=0
	for event in boot reboot shutdown stopped; do
		seed=$((seed + 1))
		/checks/replay noise oel9m0065 $seed >/etc/oledd/splash/$event.pgm
	done
	systemctl --quiet enable --now oledd-splash
	has_layer splash || fail 'the splash does not show'
	eventually lacks_layer splash
	systemctl restart oledd
	lacks_layer splash || fail 'restarting oledd brings the splash back'
	echo 'ok: the splash, started by hand'
}

enable_screens() {
	follow_manual 'Boot and shutdown'
	follow_manual 'A shutdown menu'
	check_screens_run
}

check_screens_run() {
	eventually is SubState running oledd-screen@status
	eventually is SubState running oledd-screen@power
	eventually lacks_layer splash
	echo "ok: the manual's screens run"
}

has_button() {
	oledctl status --json | grep -q 'gpio-keys-event ready'
}

# Through gpio-keys and evdev, and so through the sandbox's rule for input devices.
hold_select() {
	eventually has_button
	echo '3 3000' >/sys/module/pins/parameters/press
}

is_stopping() {
	[ "$(systemctl is-system-running)" = stopping ]
}

# choose_in_menu ROW: counted from 0.
choose_in_menu() {
	hold_select
	eventually has_layer .menu
	for _ in $(seq "$1"); do
		oledctl press down
	done
	oledctl press select
	eventually is_stopping
}
