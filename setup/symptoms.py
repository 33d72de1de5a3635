"""What a wrong configuration looks like, and what cures it.

oledd-setup tries these remedies in their order. The tables and pictures of
docs/troubleshooting.md are made from them, by scripts/docs/troubleshooting-pictures.
"""

import dataclasses
import enum


class Sight(enum.Enum):
    """What a person can say about the test card."""

    NOTHING = "Nothing: the panel is dark"
    NOISE = "Noise: random dots, perhaps with a strip of picture"
    UPSIDE_DOWN = "Upside down: TL is at the bottom right"
    MIRRORED = "Mirrored: TL is at the top right"
    FLIPPED = "Flipped: TL is at the bottom left"
    SIDEWAYS = "Sideways"
    ROWS = "Every other row is dark or missing, or the card is squashed or ragged"
    SHIFTED = "Shifted: a border is missing, or has noise beside it"
    BAND = "A yellow band along one edge"


@dataclasses.dataclass(frozen=True)
class Symptom:
    sight: Sight
    table: str  # of the manual
    text: str
    remedy: str  # for a reader; each {} is one of `tries`
    # Each is KEY = VALUE. `rotate` and `mirror` add to what is set.
    tries: tuple[str, ...] = ()
    # The models on which oledd-setup tries them, as a regular expression. With "", they are only
    # advice, since a wrong guess could harm a module or drive a line that is in use.
    models: str = ".*"
    bus: str = ""  # if it can happen on only one
    picture: str = ""  # shows what the first try cures

    def describe_remedy(self) -> str:
        return self.remedy.format(*(f"`{setting}`" for setting in self.tries))


SYMPTOMS = [
    Symptom(Sight.NOTHING, "blank", "The state is `asleep`, or the brightness is 0",
            "`oledctl wake`, `oledctl brightness 128`; look at `sleep-after` and `night`"),
    Symptom(Sight.NOTHING, "blank",
            "An SSD1306, SSD1315 or SH1106 module has no panel supply of its own",
            "{}, which starts the charge pump", ("vcc = internal",), "", picture="blank"),
    Symptom(Sight.NOTHING, "blank", "An SSD1312 board has a panel supply of its own",
            "{}, which leaves the charge pump off", ("vcc = external",), "ssd1312-.*"),
    Symptom(Sight.NOTHING, "blank",
            "An SSD1306 module is configured as an SSD1309 or SH1106, so its charge pump stays off",
            "{}", ("model = ssd1306-128x64",), "(ssd1309|sh1106)-128x64"),
    Symptom(Sight.NOTHING, "blank", "D/C and reset are on other lines",
            "`dc`, `reset`. Most guides use GPIO24 and GPIO25; Waveshare's cabled modules use "
            "GPIO25 and GPIO27.", bus="spi"),
    Symptom(Sight.NOTHING, "blank", "RES# is wired to a line that is not configured",
            "`reset = LINE`, also on I2C"),
    Symptom(Sight.NOTHING, "blank",
            "The module needs longer to reset. On I2C, this shows as `offline`.",
            "{}; the default is `100ms 150ms`", ("reset-time = 300ms 500ms",)),
    Symptom(Sight.NOTHING, "blank", "The supply's enable pin, such as DISF, is active low",
            "`vcc-enable = LINE active-low`"),
    Symptom(Sight.NOTHING, "blank", "The module is set up for another bus",
            "Move its BS0 and BS1 links, or change `bus`. The 3.2-inch 256x64 module ships as "
            "`8080`."),
    Symptom(Sight.NOTHING, "blank", "The SPI clock is too fast for the module or the wires",
            "{}", ("speed = 1MHz",), bus="spi"),
    Symptom(Sight.NOTHING, "blank",
            "An SSD1327 board switches its converter from the controller's GPIO0",
            "{}", ("controller-gpio = high",), "ssd1327-.*"),
    Symptom(Sight.NOTHING, "blank", "Bare glass lacks its panel supply",
            "See [wiring.md](wiring.md)"),

    Symptom(Sight.NOISE, "noise",
            "Noise, perhaps with one strip of picture. Many 1.3-inch modules are sold as an "
            "SSD1306 but have an SH1106. On I2C, `oledd --probe` guesses which it is.",
            "{}; for square glass, {}", ("model = sh1106-128x64", "model = sh1107-128x128"),
            "(ssd1306|ssd1309|ssd1315|sh1106)-.*", picture="sh1106"),
    Symptom(Sight.SHIFTED, "noise",
            "A few columns of noise at one edge, and the opposite border is missing. The glass "
            "starts at another column than the model's.",
            "{} here; see [Shifted](#shifted)", ("column-offset = 0",),
            "(ssd1305|sh1106)-.*", picture="noisy-edge"),
    Symptom(Sight.NOISE, "specks", "Specks, or a picture that goes wrong after a while",
            "Shorten the wires, or on SPI try {}. `oledctl reset` repairs the picture now, and "
            "`refresh = 5s` does so every 5 s instead of every minute. With `command-lock = on`, "
            "[some controllers](panels.md#features) ignore noise between transfers.",
            ("speed = 1MHz",)),
    Symptom(Sight.NOISE, "specks",
            "On a Raspberry Pi 5, SPI gives a garbled or blank picture at any `speed`, or "
            "transfers time out",
            "Update the kernel. Before February 2025, it could lose the end of a transfer.",
            bus="spi"),
    Symptom(Sight.NOISE, "specks", "The picture breaks only while it moves",
            "Run `oledctl test hardware-scroll`, `content-scroll` or `page-flip`. If a pattern is "
            "wrong, set the key of that name to `off`."),

    Symptom(Sight.SHIFTED, "shifted",
            "Too far right, with noise or black in the gap. Lower `column-offset` by the width of "
            "the gap; if it is too far left, raise it.",
            "{} here, down from 28", ("column-offset = 0",),
            "p7232-001a|ssd1306-(72|64)x.*", picture="shifted"),
    Symptom(Sight.SHIFTED, "shifted",
            "Too low, with the bottom rows at the top or missing. Raise `row-offset` by that many "
            "rows.", "{} here", ("row-offset = 8",), "", picture="wrapped-rows"),
    Symptom(Sight.SHIFTED, "shifted",
            "On an SH1107, too far right and wrapped around. This controller swaps rows and "
            "columns, so `row-offset` moves the picture left.",
            "{}", ("row-offset = 32",), "sh1107-.*", picture="wrapped-columns"),

    Symptom(Sight.MIRRORED, "turned", "A 256x64 panel is mirrored, with a bar of noise or black.",
            "{}", ("model = ssd1322-256x64-zjy",), "ssd1322-256x64", picture="zjy"),
    Symptom(Sight.MIRRORED, "turned",
            "A 128x64 SSD1322 panel is mirrored and squeezed, and the card says 256x64.",
            "{}", ("model = ssd1322-128x64",), "ssd1322-256x64", picture="doubled"),
    Symptom(Sight.MIRRORED, "turned", "TL is at the top right.",
            "{}", ("mirror = x",), picture="mirrored"),
    Symptom(Sight.FLIPPED, "turned", "TL is at the bottom left.",
            "{}", ("mirror = y",), picture="flipped"),
    Symptom(Sight.UPSIDE_DOWN, "turned", "TL is at the bottom right.",
            "{}", ("rotate = 180",), picture="upside-down"),
    Symptom(Sight.SIDEWAYS, "turned", "The card lies on its side.",
            "{} or {}", ("rotate = 90", "rotate = 270")),

    Symptom(Sight.ROWS, "rows", "Tall, with every second row dark: 64 rows are configured as 32.",
            "{}", ("model = ssd1306-128x64",), "ssd1306-128x32", picture="dark-rows"),
    Symptom(Sight.ROWS, "rows",
            "Squashed, with every second row missing: 32 rows are configured as 64.",
            "{}", ("model = ssd1306-128x32",), "ssd1306-128x64", picture="lost-rows"),
    Symptom(Sight.ROWS, "rows", "Half of the glass is dark: the model has too few rows.",
            "The model of the right size, here {}", ("model = ssd1305-128x64",),
            "ssd1305-128x32", picture="half"),
    Symptom(Sight.ROWS, "rows", "Two squashed copies, one of the even rows and one of the odd.",
            "{}", ("com-pins = sequential",), picture="interlaced"),
    Symptom(Sight.ROWS, "rows", "Ragged: neighbouring rows have changed places.",
            "{}", ("com-pins = alternate-swapped",), picture="swapped-rows"),
    Symptom(Sight.ROWS, "rows", "The size is right, and the rows are in some other disorder.",
            "{} or {}", ("com-pins = sequential-swapped", "com-pins = alternate")),

    Symptom(Sight.BAND, "band",
            "The first 16 rows are yellow, and the rest blue. The glass is made that way.",
            "{} tells programs where the band is", ("band = 16",)),
]
