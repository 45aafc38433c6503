"""Drives the page in Chromium as a hand would, by what the program says is on the screen."""

import functools
import http.server
import threading
import time
from contextlib import contextmanager

from system import PROJECT, run

DIST = PROJECT / "dist"
SCREENSHOTS = DIST / "web-check"
DESKTOP = {"viewport": {"width": 1280, "height": 720}}
PATIENCE_SECONDS = 60
# Without a graphics card, WebGL is drawn in software.
FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]


def on_the_desktop(*arguments):
    run("cargo", "run", "--quiet", "--locked", "--", *arguments, capture=True)


class QuietHandler(http.server.SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@contextmanager
def serving(folder):
    """Gives the address of a plain server, which sends no special header."""
    server = http.server.ThreadingHTTPServer(("127.0.0.1", 0), functools.partial(QuietHandler, directory=folder))
    threading.Thread(target=server.serve_forever, daemon=True).start()
    try:
        yield f"http://127.0.0.1:{server.server_port}/"
    finally:
        server.shutdown()


class Tab:
    def __init__(self, page, screenshots):
        self.page = page
        self.screenshots = screenshots
        # Where the program runs, which in a course's page is its frame.
        self.frame = page

    def open(self, address):
        self.page.goto(address)
        self.until(lambda status: not status["busy"] and status["frames"] > 3)
        # The network moves as the caption and the legend find their sizes.
        self.rest(1)
        return self.status()

    def status(self):
        return self.frame.evaluate("window.trustscopeStatus")

    def until(self, condition):
        began = time.monotonic()
        while time.monotonic() - began < PATIENCE_SECONDS:
            status = self.status()
            if status and condition(status):
                return status
            self.rest(0.05)
        self.shoot("failure")
        raise AssertionError(f"The page never got there. It says: {self.status()}")

    def rest(self, seconds):
        self.page.wait_for_timeout(1000 * seconds)

    def shoot(self, name):
        self.rest(0.5)
        self.page.screenshot(path=self.screenshots / f"{name}.png")

    def in_css_pixels(self, point):
        scale = self.frame.evaluate("devicePixelRatio")
        return point[0] / scale, point[1] / scale

    def agent(self, name):
        return self.in_css_pixels(self.status()["agents"][name]["at"])

    def button(self, start):
        """The place of the button whose label begins so."""

        def places(status):
            return [at for label, at in sorted(status["buttons"].items()) if label.startswith(start)]

        self.until(places)
        # A menu that has just opened is still finding its size.
        self.rest(0.3)
        return self.in_css_pixels(places(self.until(places))[0])

    def click(self, *labels):
        for label in labels:
            self.page.mouse.move(*self.button(label))
            self.rest(0.3)
            self.page.mouse.down()
            self.rest(0.15)
            self.page.mouse.up()
            self.rest(0.2)

    def drag(self, start, end):
        self.page.mouse.move(start[0] + 3, start[1] - 2)
        self.rest(0.3)
        self.page.mouse.down()
        self.page.mouse.move(end[0] - 3, end[1] + 2, steps=6)
        self.rest(0.3)
        self.page.mouse.up()

    def touch(self, *strokes, seconds=0.6):
        """Each stroke is one finger's start and end."""
        session = self.page.context.new_cdp_session(self.page)

        def send(kind, share):
            def point(finger, start, end):
                return {"id": finger, "x": start[0] + share * (end[0] - start[0]), "y": start[1] + share * (end[1] - start[1])}

            points = [point(finger, *stroke) for finger, stroke in enumerate(strokes)]
            session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": [] if kind == "touchEnd" else points})

        send("touchStart", 0)
        for step in range(1, 7):
            self.rest(seconds / 6)
            if any(start != end for start, end in strokes):
                send("touchMove", step / 6)
        send("touchEnd", 1)
        self.rest(0.3)

    def tap(self, label):
        at = self.button(label)
        self.touch((at, at), seconds=0.12)

    def pick(self, path, entry="Open…"):
        with self.page.expect_file_chooser() as chooser:
            self.click("File", entry)
        chooser.value.set_files(path)

    def download(self, *labels):
        with self.page.expect_download() as download:
            self.click(*labels)
        return download.value.path().read_bytes()
