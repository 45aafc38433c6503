"""Stands where a screen reader would, on AT-SPI. It takes one JSON request a line, and answers each with one.

["read"] gives every object in the window, in order, and all that has been announced so far.
["click", name] and ["focus", name] act on the last object of that name that can take the focus.
"""

import json
import sys

import pyatspi
from gi.repository import GLib

announced = []


def objects_below(parent):
    for child in parent:
        if child is not None:
            yield child
            yield from objects_below(child)


def all_objects():
    # The library's cache is left as it is, since a screen reader reads from it too.
    return list(objects_below(pyatspi.Registry.getDesktop(0)))


def described(thing):
    states = [pyatspi.stateToString(state) for state in thing.getState().getStates()]
    return {"role": thing.getRoleName(), "name": thing.name, "description": thing.description, "states": states}


def answer(verb, name=None):
    if verb == "read":
        return {"objects": [described(thing) for thing in all_objects()], "announced": announced}
    controls = [it for it in all_objects() if it.name == name and it.getState().contains(pyatspi.STATE_FOCUSABLE)]
    if not controls:
        return {"done": False}
    control = controls[-1]
    return {"done": control.queryAction().doAction(0) if verb == "click" else control.queryComponent().grabFocus()}


def on_request(*_):
    line = sys.stdin.readline()
    if not line:
        pyatspi.Registry.stop()
        return False
    try:
        reply = answer(*json.loads(line))
    except (GLib.Error, NotImplementedError, IndexError) as error:
        # An object may go away while the tree is being read. The test then asks again.
        reply = {"error": str(error)}
    print(json.dumps(reply), flush=True)
    return True


pyatspi.Registry.registerEventListener(lambda event: announced.append(event.any_data), "object:announcement")
GLib.io_add_watch(sys.stdin, GLib.IO_IN | GLib.IO_HUP, on_request)
pyatspi.Registry.start(gil=False)
