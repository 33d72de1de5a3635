# Turns a .font file into C; with -v names=1, into the header that lists its named glyphs;
# with -v metrics=1, into C that has the sizes of the glyphs and no pixels.
# Run it with LC_ALL=C: it decodes UTF-8 itself. docs/text.md describes the format.

function fail(message) {
	printf "%s:%d: %s\n", FILENAME, FNR, message > "/dev/stderr"
	failed = 1
	exit 1
}

function hexadecimal(digits,    i, value) {
	for (i = 1; i <= length(digits); i++)
		value = value * 16 + index("0123456789ABCDEF", substr(digits, i, 1)) - 1
	return value
}

function utf8_decode(text,    i, size, value) {
	size = length(text)
	value = byte[substr(text, 1, 1)]
	if (size > 1)
		value %= 2 ^ (7 - size)
	for (i = 2; i <= size; i++)
		value = value * 64 + byte[substr(text, i, 1)] % 64
	return value
}

# The code point that a label stands for, or -1 for a part of other glyphs.
function label_code(label) {
	if (label ~ /^U\+[0-9A-F]+$/)
		return hexadecimal(substr(label, 3))
	if (label !~ /^[a-z][-a-zA-Z0-9]+$/)
		return utf8_decode(label)
	if (!next_named)
		return -1
	named_count++
	named[named_count] = label
	named_code[named_count] = next_named
	next_named++
	return named_code[named_count]
}

function glyph_add(label,    code, i) {
	code = label_code(label)
	if (label in width || code in label_of)
		fail(label " is drawn twice")
	width[label] = 0
	if (code < 0)
		return
	label_of[code] = label
	# Keeps the codes sorted.
	count++
	for (i = count; i > 1 && codes[i - 1] > code; i--)
		codes[i] = codes[i - 1]
	codes[i] = code
}

# Draws source in the middle of label, which grows to hold it.
function glyph_overlay(label, source,    left, x, y) {
	if (!(source in width))
		fail(source " has not been drawn")
	if (width[source] > width[label])
		width[label] = width[source]
	left = int((width[label] - width[source]) / 2)
	for (y = 0; y < height; y++)
		for (x = 0; x < width[source]; x++)
			if ((source, x, y) in lit)
				lit[label, left + x, y] = 1
}

function row_read(label, pixels,    x) {
	if (pixels !~ /^[.#]+$/ || length(pixels) > 16)
		fail("a row of " label " is not 1 to 16 of . and #")
	if (row > 0 && length(pixels) + gap != width[label])
		fail("the rows of " label " differ in width")
	width[label] = length(pixels) + gap
	for (x = 0; x < length(pixels); x++)
		if (substr(pixels, x + 1, 1) == "#")
			lit[label, x, row] = 1
}

function row_bits(label, y,    x, bits) {
	for (x = 0; x < width[label]; x++)
		if ((label, x, y) in lit)
			bits += 2 ^ x
	return bits
}

function print_font(    i, y) {
	print "#include \"fonts/pixel-font.h\"\n\nstatic const uint16_t rows[] = {"
	for (i = 1; i <= count; i++)
		for (y = 0; y < height; y++)
			printf "%s%d,%s", y ? " " : "\t", row_bits(label_of[codes[i]], y),
				y == height - 1 ? "\n" : ""
	print "};\n\nstatic const struct pixel_glyph glyphs[] = {"
	for (i = 1; i <= count; i++)
		printf "\t{ 0x%X, %d },\n", codes[i], width[label_of[codes[i]]]
	printf "};\n\nconst struct pixel_font font_%s = { \"%s\", %d, %d, %d, glyphs, rows };\n",
		symbol, name, height, ascent, count
}

function print_glyph_metrics(code,    label, top, end) {
	label = label_of[code]
	top = 0
	end = height
	while (top < end && !row_bits(label, top))
		top++
	while (end > top && !row_bits(label, end - 1))
		end--
	printf "\t{ 0x%X, %d, %d, %d },\n", code, width[label], top, end - top
}

function print_metrics(    i) {
	print "#include \"fonts/fit/font-metrics.h\"\n\nstatic const struct glyph_metrics glyphs[] = {"
	for (i = 1; i <= count; i++)
		print_glyph_metrics(codes[i])
	printf "};\n\nconst struct built_in_font metrics_%s = { \"%s\", %d, %d, %d, glyphs };\n",
		symbol, name, height, ascent, count
}

function print_names(    i) {
	print "#pragma once\n\n#include <stdint.h>\n"
	print "static const struct icon {\n\tconst char *name;\n\tuint32_t character;\n} icons[] = {"
	for (i = 1; i <= named_count; i++)
		printf "\t{ \"%s\", 0x%X },\n", named[i], named_code[i]
	print "};"
}

BEGIN {
	for (i = 1; i < 256; i++)
		byte[sprintf("%c", i)] = i
}

{ sub(/\r$/, "") }
NF == 0 { columns = 0 }
NF == 0 || $1 == "//" { next }
$1 == "font" { name = $2; next }
$1 == "height" && $2 > 32 { fail("a font is at most 32 pixels high") }
$1 == "height" { height = $2 + 0; next }
$1 == "ascent" { ascent = $2 + 0; next }
$1 == "gap" { gap = $2 + 0; next }
$1 == "names-from" { next_named = label_code($2); next }

$1 == ":" {
	row = 0
	columns = NF - 1
	for (i = 1; i <= columns; i++) {
		sheet[i] = $(i + 1)
		glyph_add(sheet[i])
	}
	next
}

$1 == "same" || $1 == "with" {
	first_pair = $1 == "with" ? 3 : 2
	for (i = first_pair; i <= NF; i++) {
		at = index($i, "=")
		made = substr($i, 1, at - 1)
		glyph_add(made)
		glyph_overlay(made, substr($i, at + 1))
		if ($1 == "with")
			glyph_overlay(made, $2)
	}
	next
}

{
	if (NF != columns || row >= height)
		fail("this row does not match the labels above it, or is one too many")
	for (i = 1; i <= NF; i++)
		row_read(sheet[i], $i)
	row++
}

END {
	if (failed)
		exit 1
	printf "/* Made from %s.font by compile.awk. */\n", name
	symbol = name
	gsub(/-/, "_", symbol)
	if (names)
		print_names()
	else if (metrics)
		print_metrics()
	else
		print_font()
}
