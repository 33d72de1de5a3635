#!/bin/sh
# Runs in a throwaway system where oledd is installed under the prefix $1, with no systemd running.
set -eu
prefix=$1
# shellcheck source=tests/system/common.sh
. "$(dirname "$0")/common.sh"
cd /

for file in share/man/man8/oledd.8 share/man/man5/oledd.conf.5 share/man/man1/oledctl.1 \
	share/bash-completion/completions/oledctl lib/systemd/system/oledd.socket \
	lib/systemd/system/oledd-screen@.service; do
	[ -e "$prefix/$file" ] || [ -e "$prefix/$file.gz" ] || fail "$prefix/$file is missing"
done
systemd-analyze verify --man=no oledd.service oledd.socket oledd-stats.service oledd-splash.service
for file in check-screen run-screen splash; do
	[ -x "$prefix/libexec/oledd/$file" ] || fail "$prefix/libexec/oledd/$file is missing"
done

status=0
timeout 20 oledd 2>/tmp/message || status=$?
[ "$status" = 78 ] || fail "with no panel, oledd exits with $status"
grep -q /etc/oledd.conf /tmp/message || fail "with no panel, oledd says: $(cat /tmp/message)"

printf '[panel main]\nmodel = ssd1322-256x64\nbus = virtual\nshift = off\n' >>/etc/oledd.conf
oledd &
daemon=$!
eventually oledctl status
[ "$(stat -c %G:%a /run/oledd/socket)" = oled:660 ] || fail "the socket is not the group's"
draws Installed

if command -v cc >/dev/null; then
	# shellcheck disable=SC2046 # a list of flags
	cc -o /tmp/hello /checks/hello.c $(pkg-config --cflags --libs oled)
	oledctl clear
	/tmp/hello
	oledctl sync
	oledctl screenshot /tmp/drawn.png
	! cmp -s /tmp/blank.png /tmp/drawn.png || fail 'a C program draws nothing'
fi

# python_draws PYTHON FOLDER: it takes the package from below FOLDER, and liboled from the prefix.
python_draws() {
	oledctl text Python
	oledctl screenshot /tmp/expected.png
	oledctl clear
	"$1" - "$2" "$prefix" <<'END' || fail "$1 cannot use the package in $2"
import pathlib, sys
import oledd, oledd.luma

with oledd.Panel() as panel:
    panel.text("Python")
    panel.commit()
    panel.screenshot("/tmp/drawn.png")
assert oledd.luma.device().size == (256, 64)
assert oledd.__file__.startswith(sys.argv[1] + "/lib/"), oledd.__file__
assert pathlib.Path(oledd.__file__).with_name("py.typed").exists()
libraries = [word for word in open("/proc/self/maps").read().split() if "/liboled." in word]
assert libraries[0].startswith(sys.argv[2] + "/lib/"), libraries
END
	cmp -s /tmp/expected.png /tmp/drawn.png || fail "$1 draws another picture than oledctl"
}

python_draws /usr/bin/python3 "$prefix"
[ ! -d /venv ] || python_draws /venv/bin/python /venv

kill "$daemon"
wait "$daemon"
echo "ok: installed in $prefix, it draws"
