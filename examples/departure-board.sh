#!/bin/sh
# A departure board: departure-board.sh [FILE|-]
#
# Each line of the file is TIME|DESTINATION|STATUS|STOPS. The first train's stops scroll under it,
# and later trains that find no room roll in from below. The daemon does all the moving.
# Call it once a minute; "oledctl layer departures --remove" takes it away.
set -eu
# shellcheck source=examples/panel.sh
. "$(dirname "$0")/panel.sh"

trains='09:42|Harbour Town|On time|Mill Lane, Old Bridge, Eastfield, Sandy Cove and Harbour Town
09:51|Airport|Exp 09:56|
10:04|North Junction|On time|
10:15|Lakeside|Cancelled|'
if [ $# -gt 0 ]; then
	trains=$(cat -- "$1")
fi

font=pixel cell=6 line=8 pitch=11
[ "$height" -ge 64 ] || font=tiny cell=4 line=6 pitch=7
y=2 right=$((width - 2)) bottom=$((height - 2))

# put X WIDTH TEXT [OPTION...], on the current row
put() {
	box=$1,$y,$2,$line word=$(quote "$3")
	shift 3
	printf '%s\n' "text --box $box --font $font $* -- $word"
}

x=$((2 + 6 * cell)) status_width=$((width >= 256 ? 10 * cell : 0))

# Whether a status is news that has no column to go in.
needs_own_place() {
	[ "$status_width" = 0 ] && [ -n "$1" ] && [ "$1" != 'On time' ]
}

first_train() {
	put 2 $((x - 2)) "$1"
	if needs_own_place "$3"; then
		put "$x" $((right - x)) "$2: $3" --scroll-mode bounce
	else
		put "$x" $((right - x - status_width)) "$2" --ellipsis --no-wrap
	fi
	[ "$status_width" = 0 ] ||
		put $((right - status_width)) "$status_width" "$3" --align right --no-wrap
}

# Adds a line to each column of the later trains. In a batch, $'\n' is a newline.
add_row() {
	times=$times$newline$(quote "$1")
	places=$places$newline$(quote "$2")
	states=$states$newline$(quote "${3:- }")
	newline="\$'\\n'"
}

# roll X WIDTH LINES [OPTION...], from the current row down. Columns of one frame keep in step.
roll() {
	box=$1,$y,$2,$((bottom - y)) word=$3
	shift 3
	style="--font $font --line-spacing $((pitch - line)) --no-wrap --ellipsis $*"
	printf '%s\n' "text --box $box $style --scroll-mode up --pause 2s -- $word"
}

later_trains() {
	times='' places='' states='' newline=''
	while IFS='|' read -r time destination state stops; do
		add_row "$time" "$destination" "$state"
		if needs_own_place "$state"; then
			add_row "$time" "$state" ''
		fi
	done
	[ -n "$times" ] || return 0
	roll 2 $((x - 2)) "$times"
	roll "$x" $((right - x - status_width)) "$places"
	[ "$status_width" = 0 ] ||
		roll $((right - status_width)) "$status_width" "$states" --align right
}

board() {
	echo "layer departures --opaque"
	# Trains that have left must not stay. Text that is drawn again keeps moving.
	echo clear
	if [ "$height" -ge 64 ]; then
		y=4 bottom=$((bottom - 10))
		echo "clock --once --box 0,$((bottom + 1)),$width,8 --format %H:%M"
	fi
	IFS='|' read -r time destination state stops
	first_train "$time" "$destination" "$state"
	# The first train has the top 16 rows to itself: they are yellow on some glass.
	y=$((height >= 64 ? 18 : y + pitch))
	if [ -n "$stops" ] && [ $((y + line)) -le "$bottom" ]; then
		put 2 $((right - 2)) "Calling at $stops" --scroll --gray "$soft"
		y=$((y + pitch))
	fi
	[ $((y + line)) -gt "$bottom" ] || later_trains
}

printf '%s\n' "$trains" | tr -d '\r' | board | oledctl --layer departures batch
