"""A VTE widget without a process. Usage: vte.py COLUMNS ROWS

Reads commands, one JSON object a line: {"feed": text} or {"resize": [columns, rows]}.
Prints what the widget shows, as one line of JSON, whenever that changes.
"""
import ctypes
import json
import os
import sys

import gi

gi.require_versions({"Gtk": "3.0", "Vte": "2.91"})
from gi.repository import GLib, Gtk, Vte

REPORT_MS = 15


class Attributes(ctypes.Structure):
    _fields_ = [
        ("position", ctypes.c_long * 2),
        ("foreground", ctypes.c_uint16 * 3),
        ("background", ctypes.c_uint16 * 3),
        ("flags", ctypes.c_uint),
    ]


class AttributesArray(ctypes.Structure):
    _fields_ = [("items", ctypes.POINTER(Attributes)), ("length", ctypes.c_uint)]


# Through ctypes, because the Python binding of get_text_range does not work in VTE 0.70.
library = ctypes.CDLL("libvte-2.91.so.0")
library.g_array_new.restype = ctypes.POINTER(AttributesArray)
get_text_range = library.vte_terminal_get_text_range
get_text_range.restype = ctypes.c_char_p
get_text_range.argtypes = [ctypes.c_void_p, *[ctypes.c_long] * 4, *[ctypes.c_void_p] * 3]
attributes = library.g_array_new(False, True, ctypes.sizeof(Attributes))
# VTE warns that asking for attributes is deprecated.
GLib.log_set_handler("VTE", GLib.LogLevelFlags.LEVEL_WARNING, lambda *_: None)

terminal = Vte.Terminal(scrollback_lines=20000)
terminal.set_size(int(sys.argv[1]), int(sys.argv[2]))
unread = b""
reported = None


def text_between(first_row, last_row, into=None):
    return get_text_range(hash(terminal), first_row, 0, last_row, terminal.get_column_count(), None, None, into)


def red_text_between(first_row, last_row):
    text = text_between(first_row, last_row, attributes)
    backgrounds = (attributes.contents.items[index].background for index in range(attributes.contents.length))
    return bytes(byte for byte, (red, green, _) in zip(text, backgrounds) if red > 2 * green).replace(b"\n", b"")


def report():
    global reported
    scroll = terminal.get_vadjustment()
    height, end = terminal.get_row_count(), int(scroll.get_upper())
    shown = {
        "text": text_between(int(scroll.get_lower()), end - 1).decode(),
        "rows": [text_between(row, row).decode().rstrip() for row in range(end - height, end)],
        "redText": red_text_between(end - height, end - 1).decode(),
    }
    if shown != reported:
        print(json.dumps(shown), flush=True)
    reported = shown
    return GLib.SOURCE_CONTINUE


def obey(descriptor, _condition):
    global unread
    data = os.read(descriptor, 1 << 16)
    if not data:
        Gtk.main_quit()
    *lines, unread = (unread + data).split(b"\n")
    for command in map(json.loads, lines):
        if "feed" in command:
            terminal.feed(command["feed"].encode())
        else:
            terminal.set_size(*command["resize"])
    return GLib.SOURCE_CONTINUE


GLib.io_add_watch(sys.stdin.fileno(), GLib.PRIORITY_DEFAULT, GLib.IO_IN | GLib.IO_HUP, obey)
GLib.timeout_add(REPORT_MS, report)
Gtk.main()
