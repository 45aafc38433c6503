"""Checks of input as real browsers send it, each by its sequence of events, and of the address and the frame."""

import math

from browser import DESKTOP, PHONE, SCREENSHOTS, on_the_desktop

MAC = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) AppleWebKit/605.1.15 (KHTML, like Gecko) Version/18.0 Safari/605.1.15"


def send(tab, kind, events):
    """Each event is its type and its properties."""
    tab.frame.evaluate(
        """([kind, events]) => {
            for (const [type, properties] of events) {
                const event = new window[kind](type, { bubbles: true, cancelable: true, ...properties });
                document.querySelector("canvas").dispatchEvent(event);
            }
        }""",
        [kind, events],
    )
    tab.rest(1.5)


def wheel_and_trackpad(new_tab, site):
    tab = new_tab(DESKTOP)
    tab.open(f"{site}#scene=hidden-liar&round=0")

    def zoom_and_shift_by(events):
        before = tab.agent("A"), tab.agent("m1")
        tab.page.mouse.move(before[0][0] + 1, before[0][1])
        tab.rest(0.5)
        send(tab, "WheelEvent", [["wheel", properties] for properties in events])
        after = tab.agent("A"), tab.agent("m1")
        return math.dist(*after) / math.dist(*before), math.dist(before[0], after[0])

    for notch in [100, 120, 53, 4.000244140625]:
        closer, shift = zoom_and_shift_by([{"deltaY": -notch}])
        assert 1.05 < closer < 1.3 and shift < 3, f"a notch of {notch} zooms about the pointer: {closer}, {shift}"
        assert zoom_and_shift_by([{"deltaY": notch}])[0] < 0.95
    closer, shift = zoom_and_shift_by([{"deltaY": pixels} for pixels in [1, 3, 8, 40, 8]])
    assert abs(closer - 1) < 0.01 and shift > 30, f"two fingers pan: {closer}, {shift}"
    closer, shift = zoom_and_shift_by([{"deltaY": -2.5, "ctrlKey": True}] * 10)
    assert 1.2 < closer < 1.4 and shift < 3, f"a pinch zooms: {closer}, {shift}"


def keys_of_a_mac_and_of_windows(new_tab, site):
    tab = new_tab({**DESKTOP, "user_agent": MAC})
    tab.open(f"{site}#scene=hidden-liar&round=0")
    downloads = []
    tab.page.on("download", lambda download: downloads.append(download))
    command, letter = {"key": "Meta", "code": "MetaLeft"}, {"key": "s", "code": "KeyS", "metaKey": True}
    for count in [1, 2]:
        send(tab, "KeyboardEvent", [["keydown", {**command, "metaKey": True}], ["keydown", letter], ["keyup", command]])
        tab.until(lambda _: len(downloads) == count)

    tab = new_tab(DESKTOP)
    tab.open(f"{site}#scene=hidden-liar&round=0")
    tab.page.on("download", lambda download: downloads.append(download))
    control, alt_graph = {"key": "Control", "code": "ControlLeft"}, {"key": "AltGraph", "code": "AltRight"}

    def type_with_alt_graph(key, code, **flags):
        letter = {"key": key, "code": code, "modifierAltGraph": True, **flags}
        presses = [["keydown", {**control, "ctrlKey": True}], ["keydown", {**alt_graph, **flags}], ["keydown", letter]]
        send(tab, "KeyboardEvent", [*presses, ["keyup", letter], ["keyup", control], ["keyup", alt_graph]])

    tab.page.mouse.click(*tab.agent("B"), delay=150)
    type_with_alt_graph("ś", "KeyS")
    type_with_alt_graph("ę", "KeyE")
    tab.page.keyboard.press("F2")
    tab.rest(1)
    type_with_alt_graph("ś", "KeyS")
    type_with_alt_graph("ć", "KeyC", ctrlKey=True, altKey=True)
    tab.page.keyboard.press("Enter")
    tab.until(lambda status: "ść" in status["agents"])
    assert len(downloads) == 2, "ś does not save"


def opening_on_ios(new_tab, site):
    """Safari there opens a picker only from within a gesture, and only for an input that is in the document."""
    tab = new_tab(PHONE)
    tab.page.add_init_script("""
        const click = HTMLInputElement.prototype.click;
        HTMLInputElement.prototype.click = function () {
            if (this.isConnected && window.event?.isTrusted && window.event.type === "click") click.call(this);
        };
    """)
    tab.open(f"{site}#scene=hidden-liar&round=0")
    for button in ["Cancel", "Choose a file"]:
        tab.tap("File")
        tab.tap("Open…")
        tab.page.locator("dialog").wait_for()
        tab.shoot("phone-open")
        if button == "Cancel":
            tab.page.get_by_text(button).tap()
            tab.until(lambda status: "Cancel" not in status["buttons"])
    with tab.page.expect_file_chooser() as chooser:
        tab.page.get_by_text("Choose a file").tap()
    chooser.value.set_files({"name": "team.csv", "mimeType": "text/csv", "buffer": b"from,to\nAnn,Bo\nBo,Ann\n"})
    tab.button("Import")
    assert tab.page.locator("dialog, input[type=file]").count() == 0


def two_tables(new_tab, site):
    edges, nodes = ["who.csv", "from,to\n1,2\n2,1\n"], ["people.csv", "id,label\n1,Ann\n2,Bo\n"]
    tab = new_tab(DESKTOP)
    tab.open(f"{site}#scene=hidden-liar&round=0")
    tab.drop(nodes, edges)
    tab.button("Change the network")
    tab.click("Import")
    tab.until(lambda status: sorted(status["agents"]) == ["Ann", "Bo"])

    tab = new_tab(DESKTOP)
    tab.open(f"{site}#scene=hidden-liar&round=0")
    tab.drop(edges)
    tab.button("Change the network")
    with tab.page.expect_file_chooser() as chooser:
        tab.click("Browse…")
    tab.rest(3)
    chooser.value.set_files({"name": nodes[0], "mimeType": "text/csv", "buffer": nodes[1].encode()})
    tab.rest(3)
    unmoved = tab.status()["buttons"]["Import"]
    tab.page.mouse.move(5, 700)
    tab.rest(2)
    assert tab.status()["buttons"]["Import"] == unmoved, "the dialog had changed before the pointer moved"
    tab.click("Import")
    tab.until(lambda status: sorted(status["agents"]) == ["Ann", "Bo"])


def true_address(new_tab, site):
    scene = SCREENSHOTS / "generated.ron"
    on_the_desktop("generate", "erdos-renyi", "--legitimate", 20, "--malicious", 30, "--output", scene)
    tab = new_tab(DESKTOP)
    tab.open(f"{site}#scene=lesson-4&page=2")
    tab.download("File", "Save")
    own_lesson = tab.copy_link()
    tab.pick(scene)
    tab.until(lambda _: tab.page.url == site)
    tab.page.keyboard.press("Space")
    network = tab.copy_link()
    tab.until(lambda status: any("cut a link at 2,000" in notice for notice in status["notices"]))
    tab.shoot("long-link")
    assert tab.download("Send a file instead", "Export an interactive page").startswith(b"<!DOCTYPE html>")

    tab = new_tab(DESKTOP)
    tab.open(own_lesson)
    tab.click("Next")
    tab.until(lambda _: "#page=3&data=" in tab.page.url)
    tab.page.reload()
    tab.until(lambda status: status["page"] == 3 and status["waiting"])
    tab.rest(1)
    tab.drag(tab.agent("m1"), tab.agent("B"))
    before = tab.page.url
    tab.page.goto(network)
    tab.click("Cancel")
    tab.until(lambda _: tab.page.url == before)
    tab.click("File", "New", "Discard")
    tab.until(lambda _: tab.page.url == site)


def embedded_lesson(new_tab, site):
    tab = new_tab(DESKTOP)
    tab.open_in_a_frame(site, f'src="{site}#embed&scene=lesson-1" width="800" height="520"')
    for page in [1, 2, 3]:
        tab.until(lambda status: status["waiting"] and status["page"] == page)
        tab.shoot(f"embedded-lesson-1-{page}")
        tab.click("Next")
    tab.until(lambda status: status["waiting"] and status["page"] == 4)
    tab.page.keyboard.press("ArrowDown")
    tab.until(lambda _: tab.page.evaluate("scrollY") > 0)
    for key, link in [("Tab", "after"), ("Shift+Tab", "before")]:
        for _ in range(30):
            tab.page.keyboard.press(key)
            tab.rest(0.3)
            if tab.page.evaluate("document.activeElement.id") == link:
                break
        assert tab.page.evaluate("document.activeElement.id") == link, f"{key} leaves the frame"

    tab.page.reload()
    tab.frame = tab.page.frames[1]
    tab.until(lambda status: status["page"] == 4)
    with tab.page.context.expect_page() as full_page:
        tab.click("Full page")
    full_page.value.wait_for_load_state()
    assert "embed" not in full_page.value.url and "page=4" in full_page.value.url

    tab = new_tab(DESKTOP)
    tab.open_in_a_frame(site, f'src="{site}#embed&scene=lesson-3&page=5" width="800" height="520"')
    tab.click("Side panel", "Build")
    tab.shoot("embedded-side-panel")
    places = tab.status()["buttons"]
    tab.page.mouse.wheel(0, 240)
    tab.until(lambda status: status["buttons"] != places)
    assert tab.page.evaluate("scrollY") == 0, "the wheel scrolls the panel"


CHECKS = [wheel_and_trackpad, keys_of_a_mac_and_of_windows, opening_on_ios, two_tables, true_address, embedded_lesson]
