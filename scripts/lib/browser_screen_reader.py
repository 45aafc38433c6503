"""Checks that know the page only through Chromium's accessibility tree, as a screen reader does."""

import time

from browser import DESKTOP, PATIENCE_SECONDS, PHONE


class Reader:
    def __init__(self, tab, address):
        self.tab = tab
        tab.page.goto(address)
        self.session = tab.page.context.new_cdp_session(tab.page)

    def nodes(self):
        def simplified(node):
            properties = {it["name"]: it["value"] for it in node.get("properties", [])}
            active = properties.get("activedescendant", {}).get("relatedNodes", [{}])[0].get("backendDOMNodeId")
            return {
                **{name: value.get("value") for name, value in properties.items()},
                **{key: node.get(key, {}).get("value", "") for key in ["role", "name", "value"]},
                "id": node["nodeId"],
                "parent": node.get("parentId"),
                "element": node.get("backendDOMNodeId"),
                "active": active,
            }

        return [simplified(node) for node in self.session.send("Accessibility.getFullAXTree")["nodes"] if not node["ignored"]]

    def until(self, what, find):
        began = time.monotonic()
        while time.monotonic() - began < PATIENCE_SECONDS:
            nodes = self.nodes()
            if found := find(nodes):
                return found
            self.tab.rest(0.1)
        raise AssertionError(f"The tree never had {what}. It has: {[(node['role'], node['name']) for node in nodes]}")

    def finds(self, words, **wanted):
        def matches(node):
            return words in node["name"] and all(node.get(key) == value for key, value in wanted.items())

        return self.until(f"{words} {wanted}", lambda nodes: next(filter(matches, nodes), None))

    def text_within(self, nodes, is_container):
        containers = {node["id"] for node in nodes if is_container(node)}
        containers |= {node["id"] for node in nodes if node["parent"] in containers}
        return " ".join(node["name"] for node in nodes if node["parent"] in containers and node["role"] == "StaticText")

    def hears(self, words):
        """Waits for these words in the live region."""
        self.until(words, lambda nodes: words in self.text_within(nodes, lambda node: node.get("live") == "polite"))

    def is_at(self, words):
        """Waits for these words in the item that the focused control points at."""

        def pointed_at(nodes):
            items = [node["active"] for node in nodes if node.get("focused") and node["active"]]
            return words in self.text_within(nodes, lambda node: node["element"] in items)

        self.until(words, pointed_at)

    def acts(self, name, role, method):
        def find(nodes):
            return next((node for node in nodes if (node["name"], node["role"]) == (name, role)), None)

        element = self.session.send("DOM.resolveNode", {"backendNodeId": self.until(name, find)["element"]})["object"]
        call = {"objectId": element["objectId"], "functionDeclaration": f"function () {{ this.{method}(); }}"}
        self.session.send("Runtime.callFunctionOn", call)

    def clicks(self, name, role="button"):
        self.acts(name, role, "click")

    def types(self, keys):
        self.tab.page.keyboard.type(keys, delay=60)


def lesson_without_sight(new_tab, site):
    reader = Reader(new_tab(DESKTOP), f"{site}#scene=lesson-4")
    reader.hears("Page 1 of 9. There are two liars.")
    reader.clicks("Only m2", "radio")
    reader.finds("Only m2", role="radio", checked="true")
    reader.acts("Next", "button", "focus")
    reader.types("\n")
    reader.hears("You chose 2, which is right.")
    reader.finds("Next", role="button", focused=True)
    for end_of_page in ["Choice 2: Between 0 and 1.", "What A and B think of m1: A 0.62, B 0.62.", "Your turn"]:
        reader.types("\n")
        reader.hears(end_of_page)

    reader.types("/m1\n")
    reader.is_at("m1, a liar. Hears nobody. Sends to m2.")
    reader.types("l/a")
    reader.is_at("Enter to link m1 to A.")
    reader.tab.shoot("link-by-keys")
    reader.types("\n")
    reader.hears("Done: Link m1 to A.")
    for end_of_page in ["One link is enough.", "Does m1 win its trust back?", "It is memory", "Page 9 of 9."]:
        reader.clicks("Next")
        reader.hears(end_of_page)

    reader.tab.page.keyboard.press("Shift+W")
    reader.finds("The picture in words", role="dialog", modal=True)
    reader.until("the summary", lambda nodes: "Round 90." in reader.text_within(nodes, lambda node: node["role"] == "paragraph" and node.get("focused")))
    reader.tab.page.keyboard.press("Escape")
    reader.finds("Canvas", role="application", focused=True)


def puzzle_without_sight(new_tab, site):
    reader = Reader(new_tab(DESKTOP), f"{site}#scene=puzzle-restore&round=0")
    reader.hears("Assumption 1.2 fails: no honest agent hears m1.")
    reader.finds("Undo", role="button", disabled=True)
    for sender, receiver in [("C", "D"), ("F", "A"), ("m1", "B")]:
        reader.types(f"/{sender}\nl/{receiver}\n")
        reader.hears(f"Done: Link {sender} to {receiver}.")
    reader.hears("Solved.")

    # A phone's screen reader has no keys, and only clicks.
    reader = Reader(new_tab(PHONE), f"{site}#scene=hidden-liar&round=30")
    for button in ["View", "Side panel F9 or Shift+S", "Build", "Links and agents"]:
        reader.clicks(button)
    for end, agent in [("Sender", "m1"), ("Receiver", "A")]:
        reader.clicks(end, "combobox")
        reader.clicks(agent)
        reader.finds(end, role="combobox", value=agent, expanded=False)
    reader.clicks("Add link")
    reader.hears("Assumptions 1.1, 1.2 and 2 hold.")


def keys_in_a_frame(new_tab, site):
    """The canvas takes the arrows in an embedded view, and Tab leads out of that view in either direction."""
    tab = new_tab(DESKTOP)
    tab.open_in_a_frame(site, f'src="{site}#embed&scene=hidden-liar&round=0" width="800" height="520"')
    tab.until(lambda status: not status["busy"] and status["frames"] > 3)
    keyboard = tab.page.keyboard

    def tabs_to(link, key):
        for _ in range(20):
            keyboard.press(key)
            tab.rest(0.5)
            if tab.page.evaluate("document.activeElement.id") == link:
                return
        raise AssertionError(f"{key} never leaves the frame")

    tab.page.focus("#before")
    keyboard.press("Tab")
    keyboard.type("/m1\nl", delay=200)
    for key in ["ArrowRight", "ArrowUp", "Enter"]:
        keyboard.press(key)
        tab.rest(0.5)
    tab.until(lambda status: status["edits"] == [[0, "Link m1 → A"]])
    tab.shoot("keys-in-a-frame")
    # Even a link that is half made does not hold the keyboard.
    keyboard.type("l/", delay=200)
    tabs_to("after", "Tab")
    tabs_to("before", "Shift+Tab")


def less_motion(new_tab, site):
    for wish, is_on in [("reduce", "true"), ("no-preference", "false")]:
        reader = Reader(new_tab({**DESKTOP, "reduced_motion": wish}), f"{site}#scene=hidden-liar&round=0")
        reader.clicks("View")
        reader.clicks("Accessibility")
        reader.finds("Less motion", pressed=is_on)


CHECKS = [lesson_without_sight, puzzle_without_sight, keys_in_a_frame, less_motion]
