"""What 1.1 added, as commands."""

import shlex


def python(statements):
    program = f"import oledd; panel = oledd.Panel(); {statements}; panel.sync()"
    return f"$PYTHON -c {shlex.quote(program)}"


RUN_OPTIONS = "--as ssd1306-128x64 --address 0x3c --spidev /dev/spidev0.0 --dc GPIO24 " \
    "--reset GPIO25 --rotate 180"
I2C_PROGRAM = "/usr/sbin/i2ctransfer -y 1 w4@0x3c 0 0x8d 0x14 0xaf w9 0x40 1+"

# The client's own work.
CLIENT_SCENE = f"""
    oledctl text --timeout 5s --box 10%,10%,50%,50% Hello
    oledctl image --clear picture.webp
    echo 7,5 | oledctl bar --decimal-comma --max 10
    echo 7,5 | oledctl gauge --decimal-comma --max 10 --box 0,0,30,30
    echo '7,5 2,5 4' | oledctl graph --decimal-comma
    seq -s ' ' 99 | oledctl console --no-wrap
    echo '["text", "a b"]' | oledctl batch
    oledctl layer a; oledctl rect --layer a; oledctl clear --all
    oledctl status | grep -x 'main: on'; oledctl layers | grep -c kept
    oledctl run {RUN_OPTIONS} {I2C_PROGRAM}
    oledctl run --layer a {I2C_PROGRAM}
"""

# Lettered in the fonts that the daemon has.
WIDGETS = [
    "oledctl bar --label Disk 40",
    "oledctl stats --once --root board --show memory,disk,network,temperature --disk / "
    "--interface eth0 --fahrenheit --row 'Fan=echo on'",
    python('panel.menu(["One", "Two"], 1)'),
]

# Python's statements, and the commands that give the same picture.
TWINS = {
    'panel.text("21 °C", align="right", size=16)': "oledctl text --align right --size 16 21 °C",
    'panel.gauge(42, label="Rain")': "oledctl gauge --label Rain 42",
    'panel.icon("wifi")': "oledctl icon wifi",
    'panel.image("picture.png"); panel.graph([1, 3, 2], box=(0, 0, 40, 20))':
        "oledctl image picture.png; oledctl graph --box 0,0,40,20 1 3 2",
    'panel.select_layer("a"); panel.layer(box=(0, 0, 60, 9), keep=True); panel.bar(30)':
        "oledctl layer a --box 0,0,60,9; oledctl bar --layer a 30",
    'panel.layer_restoring(True); panel.select_layer("b"); panel.layer(keep=True); panel.commit();'
    'panel.qr("a")':
        "oledctl layer b; oledctl qr --layer b a",
    'panel.notify("Full", icon="warning", duration=3600)':
        "oledctl notify --icon warning --for 1h Full",
    'panel.brightness(50); panel.invert(True)': "oledctl brightness 50; oledctl invert on",
}

# What needs more than protocol 1.
DAEMON_SCENE = f"""
    oledctl text --no-smooth --font 'DejaVu Sans' Hello
    oledctl measure --font medium-bold Hello
    oledctl icon thunder
    oledctl layer a --page a; oledctl text --layer a --font medium A; oledctl page a --for 1h
    oledctl layer b --page b; oledctl text --layer b B; oledctl press right; oledctl page
    {python('panel.press("left"); print(panel.page())')}
    {python('panel.subscribe(oledd.Event.KEY); panel.press("up"); print(panel.read_key())')}
    oledctl menu a b & until oledctl layers | grep -q menu; do :; done; oledctl press select; wait
    oledctl notify --wake --for 1h --icon fog Hello
    {python('panel.notify("Hi", wake=True, duration=3600)')}
    oledctl scroll up-left # may fail, moves
"""
