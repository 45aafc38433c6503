"""Checks of the page as one file, with a course in it and without."""

import json

from browser import DESKTOP, DIST, PHONE, SCREENSHOTS, on_the_desktop
from system import PROJECT

ONE_FILE = DIST / "trustscope.html"
HOSTILE_TITLE = "</script><script>window.wasRun = 1</script><!-- Één"


def write_course():
    """Returns an interactive page with two lessons, which the desktop program has written."""
    lesson = (PROJECT / "scenes/lesson-4.ron").read_text(encoding="utf-8")
    title = next(line for line in lesson.splitlines() if line.strip().startswith("title:"))
    for name, fields in [("first", f'title: {json.dumps(HOSTILE_TITLE, ensure_ascii=False)}, next: "second",'), ("second", 'title: "The second",')]:
        (SCREENSHOTS / f"{name}.ron").write_text(lesson.replace(title, fields, 1), encoding="utf-8")
    page = SCREENSHOTS / "course.html"
    on_the_desktop("page", SCREENSHOTS / "first.ron", "--output", page, "--program", ONE_FILE)
    return page


def offline_tab(new_tab):
    tab = new_tab(DESKTOP)
    tab.page.context.set_offline(True)
    return tab


def one_file(new_tab, site):
    assert ONE_FILE.stat().st_size <= 13_000_000
    tab = offline_tab(new_tab)
    assert tab.open(f"{ONE_FILE.as_uri()}#scene=lesson-4&page=3")["page"] == 3
    tab.click("Next")
    tab.until(lambda _: tab.page.url.endswith("page=4"))
    tab.click("File", "Copy link")
    assert tab.button("Copy the link"), "others cannot follow a link to this disk, so it asks for a site"

    cut = SCREENSHOTS / "cut-short.html"
    cut.write_bytes(ONE_FILE.read_bytes()[:5_000_000])
    tab.page.goto(cut.as_uri())
    tab.says_on_the_cover("fetch the whole file again")


def course_in_a_file(new_tab, site):
    course = write_course()
    tab = offline_tab(new_tab)
    status = tab.open(course.as_uri())
    assert HOSTILE_TITLE[:30] in status["title"] and tab.page.evaluate("window.wasRun") is None, status["title"]
    tab.shoot("course-in-a-file")
    tab.open(f"{course.as_uri()}#page=9")
    tab.click("Next lesson")
    tab.until(lambda status: "The second" in status["title"] and status["waiting"])
    tab.click("Next")
    tab.until(lambda _: tab.page.url.endswith("#part=2&page=2"))
    tab.page.reload()
    tab.until(lambda status: "The second" in status["title"] and status["page"] == 2)


def voice_and_pictures(new_tab, site):
    """A scene with a voice opens without its sound, and an interactive page brings the pictures along."""
    icon = (PROJECT / "assets/icon/trustscope.png").read_bytes()
    (SCREENSHOTS / "pictures").mkdir(exist_ok=True)
    for name in ["logo.png", "robots.jpg"]:
        (SCREENSHOTS / "pictures" / name).write_bytes(icon)
    scene = SCREENSHOTS / "spoken.ron"
    scene.write_text((PROJECT / "tests/frozen/spoken.ron").read_text().replace("version: 1,", "version: 1, lesson: true,"))
    tab = new_tab(DESKTOP)
    tab.open(site)
    tab.pick(scene)
    status = tab.until(lambda status: "spoken.ron" in status["title"])
    assert "2 pictures cannot be shown" in status["notices"][0], status["notices"]
    tab.until(lambda status: status["waiting"] and status["caption"] == "The robots")

    page = SCREENSHOTS / "pictures.html"
    on_the_desktop("page", scene, "--output", page, "--program", ONE_FILE)
    tab = new_tab(PHONE)
    assert tab.open(page.as_uri())["notices"] == []
    tab.until(lambda status: status["waiting"] and status["caption"] == "The robots")
    tab.shoot("picture-on-a-phone")


def export_from_the_page(new_tab, site):
    """The served page and the one file both write the very file that the desktop does."""
    theirs = SCREENSHOTS / "desktop.html"
    on_the_desktop("page", "lesson-4", "--output", theirs, "--program", ONE_FILE)
    for address in [site, ONE_FILE.as_uri()]:
        tab = new_tab(DESKTOP)
        tab.open(f"{address}#scene=lesson-4&page=3")
        ours = SCREENSHOTS / "exported.html"
        ours.write_bytes(tab.download("File", "Export", "Interactive page"))
        assert without_scenes(ours) == without_scenes(theirs) == without_scenes(ONE_FILE)
        assert offline_tab(new_tab).open(ours.as_uri())["page"] == 1

    course = write_course()
    tab = new_tab(DESKTOP)
    tab.open(site)
    tab.pick(course)
    tab.until(lambda status: status["page"] == 1)
    assert b"The second" in tab.download("File", "Export", "Interactive page")


def without_scenes(page):
    before, rest = page.read_bytes().split(b'id="trustscope-scenes">')
    return before + rest[rest.index(b"</script>") :]


def sandboxed(new_tab, site):
    course = write_course()
    tab = new_tab(DESKTOP)
    tab.page.add_init_script("Document.prototype.execCommand = () => false; delete Navigator.prototype.clipboard")
    address = f"{site}../{course.relative_to(DIST)}#page=2"
    tab.open_in_a_frame(site, f'src="{address}" sandbox="allow-scripts" width="1100" height="620"')
    tab.until(lambda status: status["page"] == 2 and status["waiting"])
    tab.rest(1)
    for count, receiver in enumerate(["A", "B"], start=1):
        tab.drag(tab.agent("m1"), tab.agent(receiver))
        tab.until(lambda status: len(status["edits"]) == count)
        tab.rest(1.5)
        warnings = [notice for notice in tab.status()["notices"] if "store nothing" in notice]
        assert len(warnings) == (1 if count == 1 else 0), "it is said once"
        if warnings:
            tab.shoot("sandboxed")
            tab.click("Dismiss")
    tab.click("File", "Copy link")
    assert "data=" in tab.frame.locator("dialog textarea").input_value()
    tab.until(lambda status: not any("is copied" in notice for notice in status["notices"]))
    tab.shoot("sandboxed-copy")
    tab.frame.get_by_text("Close").click()
    tab.click("Present")
    tab.until(lambda status: status["presenting"])

    # A course system may also send the file as a sandbox, and in an encoding of its own.
    tab = new_tab(DESKTOP)
    headers = {"Content-Type": "text/html; charset=windows-1252", "Content-Security-Policy": "sandbox allow-scripts"}
    tab.page.route("**/download", lambda route: route.fulfill(headers=headers, body=course.read_bytes()))
    assert "Één" in tab.open(f"{site}download")["title"]


def failures(new_tab, site):
    """None of them leaves a dead page without a word."""
    for path, answer, words in [
        ("trustscope.js", {"status": 404}, "missing or damaged"),
        ("storage.js", {"content_type": "text/javascript", "body": "export function ("}, "missing or damaged"),
        ("trustscope.wasm.gz", {"status": 404}, "answered 404"),
        ("trustscope.wasm.gz", {"body": "<html>Please log in</html>"}, "could not be loaded"),
    ]:
        tab = new_tab(DESKTOP, expects_errors=True)
        tab.page.route(f"**/{path}", lambda route, _, answer=answer: route.fulfill(**answer))
        tab.page.goto(site)
        tab.says_on_the_cover(words)

    tab = new_tab(DESKTOP, expects_errors=True)
    tab.open_in_a_frame(site, f'src="{site}" sandbox="allow-scripts" width="800" height="520"')
    tab.says_on_the_cover("single file")
    tab = new_tab(DESKTOP, expects_errors=True)
    tab.page.goto((DIST / "web/index.html").as_uri())
    tab.says_on_the_cover("single file")
    tab = new_tab(DESKTOP, expects_errors=True)
    tab.open_in_a_frame(site, f'src="{site}" sandbox width="800" height="520"')
    tab.says_on_the_cover("scripts may not run here")

    for sabotage, words in [
        ("document.querySelector('canvas').getContext('webgl2').getExtension('WEBGL_lose_context').loseContext()", "graphics"),
        ("void (WebGL2RenderingContext.prototype.drawElementsInstanced = () => { throw new Error('no more') })", "no more"),
    ]:
        tab = new_tab(DESKTOP, expects_errors=True)
        tab.open(site)
        tab.page.evaluate(sabotage)
        tab.says_on_the_cover(words)
    tab = new_tab(DESKTOP, expects_errors=True)
    tab.page.add_init_script("""
        const ask = WebGL2RenderingContext.prototype.getProgramParameter;
        WebGL2RenderingContext.prototype.getProgramParameter = function (program, name) {
            return name === this.LINK_STATUS ? false : ask.call(this, program, name);
        };
    """)
    tab.page.goto(site)
    tab.says_on_the_cover("The graphics have failed")
    tab.shoot("graphics-error")


CHECKS = [one_file, course_in_a_file, voice_and_pictures, export_from_the_page, sandboxed, failures]
