/* The modules that have a datasheet of their own, which gives their limits and delays. */
#include "models/table.h"

/* clang-format off */

const struct model datasheet_models[] = {
	{
		.name = "oel9m0065",
		.description = "Truly 2.7-inch, SSD1322",
		GRAY(ssd1322, 256, 64, .left = 112, .logic_ms = 300, .settle_ms = 100),
		.buses = SPI | PARALLEL, .max_hz = 10000000, .brightness = 0x5f, .color = YELLOW,
		.rated_brightness = 0x5f,
		.rated_hours = 40000, .all_lit_mw = 517, /* 155 mW at 30% */
		INIT(0xfd, 0x12, 0xae, 0x15, 0x1c, 0x5b, 0x75, 0x00, 0x3f, 0xa0, 0x14, 0x11,
		     0xa1, 0x00, 0xa2, 0x00, 0xa6, 0xab, 0x01, 0xb1, 0x74, 0xb3, 0x91, 0xb4, 0xa0,
		     0xb5, 0xb6, 0x08, 0xbb, 0x17, 0xbe, 0x04, 0xc1, 0x5f, 0xc7, 0x0f, 0xca, 0x3f,
		     0xd1, 0xa2, 0x20, 0xb9),
	},
	{
		.name = "dm-oled28-643",
		.description = "DisplayModule 2.8-inch, SSD1322",
		GRAY(ssd1322, 256, 64, .left = 112, .logic_ms = 300, .settle_ms = 200),
		.buses = SPI | PARALLEL, .max_hz = 3333333, .brightness = 0x7f, .color = WHITE,
		.rated_brightness = 0x7f,
		.rated_hours = 15000, .dark_mw = 38, .all_lit_mw = 536, /* 12 V at 30% and 100% */
		.max_mw = 720, /* 60 mA at 12 V */
		NHD_312_INIT(0x14),
	},
	{
		.name = "ssd1322-256x64-disf",
		.description = "3.2-inch with a DISF pin, SSD1322",
		GRAY(ssd1322, 256, 64, .left = 112, .logic_ms = 300, .settle_ms = 100),
		.buses = SPI | PARALLEL, .max_hz = 10000000, .brightness = 0x58, .color = YELLOW,
		.rated_brightness = 0x74,
		.rated_hours = 26000, .all_lit_mw = 891, /* 270 mA at 3.3 V */
		NHD_312_INIT(0x14),
	},
	{
		.name = "qg-2864kmbeg01",
		.description = "Allvision 0.96-inch, yellow and blue, SSD1306",
		MONO(ssd1306, 128, 64, .pump = true),
		.buses = EVERY_BUS, .max_hz = 10000000, .brightness = 0xcf, .color = BLUE,
		.band_color = YELLOW, .band_rows = 16,
		.rated_brightness = 0xcf,
		.rated_hours = 10000, .dark_mw = 1, .all_lit_mw = 99, /* 25.6 mA at 3.85 V */
		INIT(0xae, 0x00, 0x10, 0x40, 0xb0, 0x81, 0xcf, 0xa1, 0xa6, 0xa8, 0x3f, 0xc8,
		     0xd3, 0x00, 0xd5, 0x80, 0xd9, 0xf1, 0xda, 0x12, 0xdb, 0x40, 0x8d, 0x14),
	},
	{
		.name = "p7232-001a",
		.description = "Huaersheng 0.48-inch, SSD1309",
		MONO(ssd1309, 72, 32, .left = 28, .foreign_init = true),
		.buses = SPI4, .max_hz = 10000000, .brightness = 0x1a, .color = WHITE,
		.rated_brightness = 0x1a,
		.rated_hours = 10000, .all_lit_mw = 50, /* 15 mW at 30% */
		INIT(0xfd, 0x12, 0xae, 0x81, 0x1a, 0xa4, 0xa6, 0x8d, 0x14, 0xd8, 0x05, 0xad,
		     0x48, 0x40, 0xa1, 0xa8, 0x1f, 0xc8, 0xd3, 0x00, 0xda, 0x12, 0xd5, 0x80, 0xd9,
		     0xf1, 0xdb, 0x20),
	},
	{ 0 },
};

/* clang-format on */
