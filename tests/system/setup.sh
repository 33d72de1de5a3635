# shellcheck shell=sh
# For units.sh: oledd-setup in a terminal, with the real systemctl, usermod and i2c-dev.

# start_setup: as the user "owner" would, with its keyboard on descriptor 3.
start_setup() {
	rm -f /tmp/keyboard /tmp/screen
	mkfifo /tmp/keyboard
	SUDO_USER=owner script -qefc oledd-setup /tmp/screen </tmp/keyboard >/dev/null &
	setup=$!
	exec 3>/tmp/keyboard
}

# answer QUESTION KEYS
answer() {
	(eventually grep -q "$1" /tmp/screen) || fail "oledd-setup says: $(cat /tmp/screen)"
	printf '%b' "$2" >&3
}

# setup_ends_with STATUS
setup_ends_with() {
	status=0
	wait "$setup" || status=$?
	exec 3>&-
	[ "$status" = "$1" ] || fail "oledd-setup exits with $status: $(cat /tmp/screen)"
}

check_setup() {
	useradd owner
	start_setup
	answer 'Several panels answer' '/dev/i2c-1\n'
	answer 'What do you see' '\n'
	answer 'Save, or add' '\n'
	setup_ends_with 0
	cmp /etc/oledd.conf.old /usr/share/oledd/oledd.conf || fail 'the old file is not kept'
	is UnitFileState enabled oledd-stats.service || fail 'the stats page is not enabled'
	is SubState running oledd-stats.service || fail 'the stats page does not run'
	eventually panel_is main state '"on"'
	runuser -u owner -- oledctl notify Hello || fail 'the owner cannot draw'
	echo 'ok: oledd-setup, in three answers'
}

check_setup_interrupted() {
	cp /etc/oledd.conf /tmp/oledd.conf
	start_setup
	answer 'Stop it for now' '\n'
	answer 'What do you want to do' '\n'
	answer 'What do you see' ''
	is ActiveState inactive || fail 'oledd runs during the trial'
	answer 'What do you see' '\003'
	setup_ends_with 130
	cmp /etc/oledd.conf /tmp/oledd.conf || fail 'Ctrl-C changes the configuration'
	is SubState running oledd-stats.service || fail 'Ctrl-C leaves the stats page stopped'
	eventually panel_is main state '"on"'
	echo 'ok: oledd-setup again, and Ctrl-C puts oledd and the stats page back'
}

# The other checks start from a fresh installation.
forget_setup() {
	systemctl --quiet disable --now oledd-stats
	systemctl stop oledd
	mv /etc/oledd.conf.old /etc/oledd.conf
	rm -f /var/lib/oledd/main.wear
}
