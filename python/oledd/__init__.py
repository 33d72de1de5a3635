"""Draw on the OLED panels that oledd drives.

    with oledd.Panel() as panel:
        panel.text("Hello", size=16)
        panel.commit()

Panel's methods are oledctl's commands, and their keywords are its options. AsyncPanel is for
asyncio, and oledd.luma has a device for programs that were written for luma.oled.
"""

from ._arguments import Box
from ._async_panel import AsyncPanel
from ._client import Event, State
from ._drawing import Extent, SafeArea
from ._image import Image
from ._keys import Press
from ._library import Error
from ._panel import Panel, icons, library_version

__version__ = "1.2.0"
__all__ = ["AsyncPanel", "Box", "Error", "Event", "Extent", "Image", "Panel", "Press", "SafeArea",
           "State", "icons", "library_version"]
