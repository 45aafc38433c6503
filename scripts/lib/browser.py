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
TOUCH = {"has_touch": True, "is_mobile": True}
PHONE = {"viewport": {"width": 390, "height": 750}, "device_scale_factor": 2, **TOUCH}
PATIENCE_SECONDS = 60
# Without a graphics card, WebGL is drawn in software.
FLAGS = ["--use-angle=swiftshader", "--enable-unsafe-swiftshader"]


def on_the_desktop(*arguments):
    # The program would otherwise keep the place of this build's page among the user's own settings.
    environment = {"XDG_CONFIG_HOME": str(SCREENSHOTS / "settings")}
    run("cargo", "run", "--quiet", "--locked", "--", *arguments, capture=True, env=environment)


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

    def open_in_a_frame(self, site, attributes):
        """Goes to a course's page that has such a frame, with a link before it and one after it."""
        frame = f"<iframe {attributes}></iframe>"
        html = f'<link rel="icon" href="data:,"><h1><a id="before" href="#">A course</a></h1>{frame}'
        html += '<p style="height: 2000px"><a id="after" href="#">More to read</a></p>'
        self.page.route("**/a-course.html", lambda route: route.fulfill(content_type="text/html", body=html))
        self.page.goto(f"{site}a-course.html")
        self.frame = self.page.frames[1]

    def says_on_the_cover(self, words):
        self.frame.locator("#cover").get_by_text(words).wait_for(timeout=1000 * PATIENCE_SECONDS)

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
        """From the corner of the page that is in view, even where the program is in a frame of it."""
        scale = self.frame.evaluate("devicePixelRatio")
        corner = {"x": 0, "y": 0} if self.frame is self.page else self.page.locator("iframe").bounding_box()
        return corner["x"] + point[0] / scale, corner["y"] + point[1] / scale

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

    def drop(self, *files):
        """Each file is its name and its text."""
        self.page.evaluate(
            """(files) => {
                const dataTransfer = new DataTransfer();
                for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
                document.querySelector("canvas").dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
            }""",
            list(files),
        )

    def copy_link(self):
        self.click("File", "Copy link")
        self.rest(0.5)
        return self.page.evaluate("navigator.clipboard.readText()")

    def download(self, *labels):
        with self.page.expect_download() as download:
            self.click(*labels)
        return download.value.path().read_bytes()
