#!/bin/sh
# Runs in the guest of scripts/ci/check-systemd. $1 is the step, and $BOOT is first or second.
set -eu
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
# shellcheck source=tests/system/screens.sh
. "$(dirname "$0")/screens.sh"
# shellcheck source=tests/system/setup.sh
. "$(dirname "$0")/setup.sh"

show() {
	systemctl show --value --property="$1" "${2:-oledd.service}"
}

is() {
	[ "$(show "$1" "${3:-}")" = "$2" ]
}

panel_is() {
	oledctl --panel "$1" status --json | tr -d ' \n' | grep -q "\"name\":\"$1\"[^}]*\"$2\":$3"
}

panels_are_on() {
	panel_is spi state '"on"' && panel_is i2c state '"on"'
}

is_replaced() {
	is SubState running && ! is MainPID "$1"
}

logged() {
	journalctl --sync
	journalctl -b -u oledd.service | grep -q "$1"
}

check_install() {
	dpkg --install /packages/*.deb >/tmp/install 2>&1
	grep -q oledd-setup /tmp/install || fail 'installing does not say what to do next'
	is ActiveState active oledd.socket || fail 'the socket is not listening'
	[ "$(stat -c %G:%a /run/oledd/socket)" = oled:660 ] || fail "the socket is not the group's"
	echo 'ok: install'
}

check_no_panel() {
	status=0
	timeout 60 oledctl status 2>/tmp/message || status=$?
	[ "$status" = 1 ] || fail "with no panel, oledctl exits with $status"
	eventually is ActiveState failed
	started=$(show InvocationID)
	sleep 5
	is InvocationID "$started" || fail 'with no panel, the service loops'
	logged /etc/oledd.conf || fail 'with no panel, the service does not say what to do'
	echo "ok: no panel, no loop; $(cat /tmp/message)"
}

# Besides the virtual panel, one for each class of device that the sandbox has to let in.
configure() {
	cat >>/etc/oledd.conf <<-EOF
		[panel main]
		model = ssd1322-256x64
		bus = virtual
		input = /dev/input/by-path/platform-gpio-keys-event
		shift = off
		[panel spi]
		model = oel9m0065
		device = /dev/spidev0.0
		dc = GPIO24
		reset = GPIO25
		vdd-enable = GPIO22
		vcc-enable = GPIO23
		shift = off
		on-stop = keep
		[panel i2c]
		model = ssd1306-128x64
		device = /dev/i2c-1
	EOF
}

check_activation() {
	eventually oledctl status
	is SubState running || fail 'a client does not start the service'
	eventually panels_are_on
	grep -q '^CapEff:.0*$' "/proc/$(show MainPID)/status" || fail 'oledd has capabilities'
	echo 'ok: activation, and SPI, I2C and GPIO devices from inside the sandbox'
}

check_users() {
	useradd --groups oled member
	useradd stranger
	draws Member runuser -u member --
	! runuser -u stranger -- oledctl text Stranger 2>/tmp/message || fail 'a stranger can draw'
	grep -q group /tmp/message || fail "a stranger is told: $(cat /tmp/message)"
	echo "ok: a member draws; a stranger gets: $(cat /tmp/message)"
}

check_reload() {
	daemon=$(show MainPID)
	echo 'rotate = 90' >>/etc/oledd.conf
	systemctl reload oledd
	eventually panel_is i2c width 64
	echo 'rotat = 0' >>/etc/oledd.conf
	! systemctl reload oledd 2>/dev/null || fail 'reloading a bad file succeeds'
	sed -i '$d' /etc/oledd.conf
	is MainPID "$daemon" || fail 'reloading restarts the service'
	panel_is i2c width 64 || fail 'a bad file changes the configuration'
	echo 'ok: reload'
}

shows_last_drawing() {
	oledctl screenshot /tmp/now.png && cmp /tmp/now.png /tmp/drawn.png
}

# survives SIGNAL
survives() {
	draws "Before $1"
	sleep 3
	daemon=$(show MainPID)
	kill "-$1" "$daemon"
	eventually is_replaced "$daemon"
	eventually shows_last_drawing
	eventually panels_are_on
}

check_crashes() {
	survives KILL
	echo 'ok: kill -9'
	survives STOP
	logged 'Watchdog timeout' || fail 'the watchdog did not end the hang'
	echo 'ok: watchdog'
}

check_power_off() {
	mkdir /run/systemd/system/oledd.service.d
	printf '[Service]\nRestart=no\n' >/run/systemd/system/oledd.service.d/once.conf
	systemctl daemon-reload
	[ -e /run/oledd/socket.powered ] || fail 'the panels are not marked as powered'
	kill -KILL "$(show MainPID)"
	eventually is ActiveState failed
	[ ! -e /run/oledd/socket.powered ] || fail 'the panels stay on after a crash'
	rm -r /run/systemd/system/oledd.service.d
	systemctl daemon-reload
	systemctl start oledd
	echo 'ok: power off after a crash'
}

shows_something_new() {
	oledctl screenshot /tmp/now.png && ! cmp /tmp/now.png /tmp/drawn.png
}

check_stats() {
	eventually shows_last_drawing
	systemctl --quiet enable --now oledd-stats
	eventually shows_something_new
	is SubState running oledd-stats.service || fail 'oledd-stats does not run'
	echo 'ok: stats'
}

check_upgrade() {
	daemon=$(show MainPID)
	dpkg --install /packages/*.deb >/dev/null 2>&1
	eventually is_replaced "$daemon"
	eventually is SubState running oledd-stats.service
	echo 'ok: upgrade'
}

check_removal() {
	dpkg --remove oledd >/dev/null 2>&1
	is MainPID 0 || fail 'the daemon outlives its package'
	[ ! -e /run/oledd/socket.powered ] || fail 'removing the package leaves the panels on'
	dpkg --install /packages/*.deb >/dev/null 2>&1
	eventually panels_are_on
	echo 'ok: removal, and installing again'
}

check_boot() {
	is SubState running || fail 'the service does not start at boot'
	eventually is SubState running oledd-stats.service
	eventually panels_are_on
	[ "$(show InactiveExitTimestampMonotonic)" -lt \
		"$(show ActiveEnterTimestampMonotonic basic.target)" ] || fail 'the service starts late'
	! journalctl -b | grep -i 'ordering cycle' || fail 'the units form a cycle'
	daemon=$(show MainPID)
	sleep 40
	is MainPID "$daemon" || fail 'the watchdog ends a healthy daemon'
	# oledd may start before udev has made the button's link.
	! journalctl -q -b -p warning -u 'oledd*' | grep -v 'used as soon as it is' ||
		fail 'a clean boot logs warnings'
	echo 'ok: early start, and a fed watchdog'
}

check_shutdown() {
	[ ! -e /run/oledd/socket.powered ] || fail 'oledd did not stop cleanly'
	glass_shows "$last_message" || fail "the message '$last_message' is not left lit"
	[ -s /var/lib/oledd/i2c.wear ] || fail 'no wear record was saved'
	echo 'passed: shutdown'
}

if [ "$BOOT" = first ]; then
	first_message=reboot last_message=reboot
else
	first_message=shutdown last_message=stopped
fi

trap '[ $? = 0 ] || journalctl --no-pager -b -n 60 -u "oledd*"' EXIT
case $1 in
first)
	check_install
	check_no_panel
	check_setup
	check_setup_interrupted
	forget_setup
	configure
	check_activation
	check_users
	check_reload
	check_crashes
	check_power_off
	check_stats
	check_upgrade
	check_removal
	check_bad_screens
	check_screen_files
	check_screen_rights
	check_screen_needs_polkit
	check_splash
	enable_screens
	echo 'passed: first boot'
	choose_in_menu 1
	;;
second)
	check_boot
	check_screens_run
	echo 'passed: second boot'
	choose_in_menu 2
	;;
early)
	eventually glass_shows boot
	echo 'passed: early splash'
	;;
stopping)
	eventually glass_shows "$first_message"
	echo 'passed: message while services stop'
	;;
shutdown) check_shutdown ;;
esac
