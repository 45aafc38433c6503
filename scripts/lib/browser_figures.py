"""Measures the page. Nothing here fails for being slow."""

import statistics
import time

from browser import DESKTOP, DIST, SCREENSHOTS, on_the_desktop

# The browser reports each piece of work that holds its thread for 50 ms or more.
WATCH_STALLS = """
    window.stalls = [];
    const note = (list) => stalls.push(...list.getEntries().map((entry) => entry.duration));
    new PerformanceObserver(note).observe({ type: "longtask" });
"""
LONGEST_WATCH_SECONDS = 12


def first_picture(tab, address, megabits=None):
    """Returns the seconds until it is drawn, over a line of that speed with 30 ms of delay."""
    if megabits:
        line = {"offline": False, "latency": 30, "downloadThroughput": megabits * 1e6 / 8, "uploadThroughput": -1}
        session = tab.page.context.new_cdp_session(tab.page)
        session.send("Network.enable")
        session.send("Network.emulateNetworkConditions", line)
    tab.page.goto(address)
    tab.until(lambda status: status["agents"])
    return tab.page.evaluate("performance.now()") / 1000


def figures(new_tab, site):
    size = sum(path.stat().st_size for path in (DIST / "web").iterdir() if path.is_file())
    print(f"  Size: {size / 1e6:.2f} MB")
    print(f"  As one file: {(DIST / 'trustscope.html').stat().st_size / 1e6:.2f} MB")
    for way, address, megabits in [("At 20 Mbit/s", site, 20), ("From one file", (DIST / "trustscope.html").as_uri(), None)]:
        times = [first_picture(new_tab(DESKTOP), address, megabits) for _ in range(3)]
        print(f"  {way}: first picture after {statistics.median(times):.1f} s")
    for scene in ["welcome", "erdos-renyi-40-60"]:
        tab = new_tab(DESKTOP)
        seconds = first_picture(tab, f"{site}#scene={scene}")
        tab.rest(2)
        frames, began = tab.status()["frames"], time.monotonic()
        tab.rest(10)
        rate = (tab.status()["frames"] - frames) / (time.monotonic() - began)
        print(f"  {scene}: first picture after {seconds:.1f} s, {rate:.0f} frames/s")


def stalls(new_tab, site):
    """The longest time for which the page stands still, during each kind of long work."""
    for legitimate, malicious, attach in [(40, 60, 0.2), (800, 1200, 0.01)]:
        scene = SCREENSHOTS / "generated.ron"
        sizes = ["--legitimate", legitimate, "--malicious", malicious, "--attach", attach]
        on_the_desktop("generate", "erdos-renyi", *sizes, "--output", scene)
        tab = new_tab(DESKTOP)
        tab.page.add_init_script(WATCH_STALLS)
        tab.open(f"{site}#scene=welcome&round=0")
        print(f"  {legitimate} + {malicious} agents:")
        report_stall(tab, "Starting")
        tab.pick(scene)
        tab.until(lambda status: scene.name in status["title"] and status["round"] > 5)
        tab.page.keyboard.press("Space")
        report_stall(tab, "Opening and playing")
        for work, labels in [
            ("A layout by forces", ["View", "Lay out by forces"]),
            ("Critical links", ["View", "Show critical links"]),
            ("Exporting opinions", ["File", "Export", "Data", "Opinions"]),
            ("Exporting a PNG picture", ["File", "Export", "Picture", "Network as PNG"]),
            ("The best link", ["Edit", "Best link"]),
            ("Trials", ["Experiments", "Run trials of this scene"]),
        ]:
            tab.click(*labels)
            report_stall(tab, work)
            # The work may end by itself at any moment, so this does not wait for the button to be there.
            if place := tab.status()["buttons"].get("Cancel"):
                tab.page.mouse.move(*tab.in_css_pixels(place))
                tab.rest(0.5)
                tab.page.mouse.click(*tab.in_css_pixels(place), delay=150)
                tab.rest(0.5)


def report_stall(tab, work):
    """Once the work has ended, or has been watched for long enough."""
    began = time.monotonic()
    tab.rest(1)
    tab.until(lambda status: not status["busy"] or time.monotonic() - began > LONGEST_WATCH_SECONDS)
    longest = max(tab.page.evaluate("stalls.splice(0)"), default=None)
    print(f"    {work}: {'under 50' if longest is None else round(longest)} ms", flush=True)
