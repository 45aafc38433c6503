#!/usr/bin/env python3
"""Measures the release program from outside, as docs/performance.md describes. For Linux.

Needs GNU time, NumPy and SciPy for the baseline, and the packages that scripts/test installs for video and the window.
Name parts to run only those: trials, commands, importing, video, sound, window.
TRUSTSCOPE_PROGRAM names a program that is built already.
"""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
LARGE = ["erdos-renyi", "--legitimate", "800", "--malicious", "1200", "--attach", "0.01"]
HUGE = ["erdos-renyi", "--legitimate", "4000", "--malicious", "6000", "--attach", "0.002"]


def build():
    messages = subprocess.check_output(["cargo", "build", "--release", "--message-format=json"], cwd=HERE)
    return next(path for line in messages.splitlines() if (path := json.loads(line).get("executable")))


def timed(*command):
    began = time.perf_counter()
    output = subprocess.check_output(command, text=True)
    return time.perf_counter() - began, output


def seconds_and_mib(*command):
    """Returns the time from start to exit, and the most memory."""
    began = time.perf_counter()
    # A child of this process would be charged with the memory of the tables that Python has written.
    report = subprocess.run(["/usr/bin/time", "-f", "%M", *command], capture_output=True, text=True, check=True).stderr
    return time.perf_counter() - began, int(report.split()[-1]) / 1024


def trials(program):
    """Ours is timed from start to exit, and the baseline only inside its loop."""
    small = ["erdos-renyi", "--trials", "2000"]
    large = [*LARGE, "--trials", "1", "--rounds", "500"]
    for name, work, thread_counts in [("40 + 60", small, [1, 2]), ("800 + 1,200", large, [2])]:
        speeds = {threads: [] for threads in [0, *thread_counts]}
        for _ in range(7):
            result = json.loads(timed(sys.executable, HERE / "numpy_trials.py", *work)[1])
            speeds[0].append(result["rounds_run"] / result["seconds"])
            for threads in thread_counts:
                seconds, output = timed(program, "trials", *work, "--threads", str(threads), "--json")
                speeds[threads].append(json.loads(output)["rounds_run"] / seconds)
        baseline = statistics.median(speeds[0])
        for threads in thread_counts:
            ours = statistics.median(speeds[threads])
            print(f"{name}, {threads} thread(s): {ours:,.0f} rounds/s against {baseline:,.0f}: {ours / baseline:.1f}x")


def commands(program):
    print(f"reproduce: {timed(program, 'reproduce', '-o', 'report')[0]:.1f} s")
    timed(program, "generate", "erdos-renyi", "--legitimate", "7", "--malicious", "9", "-o", "16.ron")
    for size in ["1280x720", "1920x1080"]:
        seconds, _ = timed(program, "record", "16.ron", "-o", "v.mp4", "--size", size, "--rounds", "36", "--speed", "4")
        print(f"record, 16 agents, {size}, from start to file: {300 / seconds:.0f} frames/s")
    script = "Speed(4.0), " + "Jump(0), PlayTo(40), " * 180
    welcome = (HERE.parent / "scenes/welcome.ron").read_text().rstrip().removesuffix(")")
    Path("long.ron").write_text(f"{welcome} script: [{script}])")
    for seconds in ["60", "1800"]:
        _, mib = seconds_and_mib(program, "record", "long.ron", "-o", "v.mp4", "--size", "640x360", "--to", seconds)
        print(f"record, {seconds} s of welcome in 180 runs: at most {mib:.0f} MiB")
    timed(program, "generate", *LARGE, "-o", "2000.ron")
    print(f"run, 2,000 agents: at most {seconds_and_mib(program, 'run', '2000.ron', '--rounds', '500')[1]:.0f} MiB")
    timed(program, "generate", *HUGE, "-o", "10000.ron")
    seconds, mib = seconds_and_mib(program, "run", "10000.ron", "--rounds", "99")
    print(f"run, 10,000 agents, from start to exit: {100 / seconds:.0f} rounds/s, at most {mib:.0f} MiB")


def write_networks(link_count):
    """Writes one network of 10,000 agents in several formats, and returns the files' names."""
    agents = range(10_000)
    links = [(agent, (agent + 97 * step + 1) % 10_000) for step in range(link_count // 10_000) for agent in agents]
    nodes = "".join(f'<node id="n{agent}"/>' for agent in agents)
    edges = "".join(f'<edge source="n{a}" target="n{b}"/>' for a, b in links)
    texts = {
        "list.csv": "source,target\n" + "".join(f"n{a},n{b}\n" for a, b in links),
        "weights.txt": "".join(f"{a} {b} 0.5\n" for a, b in links),
        "net.graphml": f'<graphml><graph edgedefault="directed">{nodes}{edges}</graph></graphml>',
        "net.gexf": f'<gexf><graph defaultedgetype="directed"><nodes>{nodes}</nodes><edges>{edges}</edges></graph></gexf>',
        "net.json": json.dumps({"nodes": [{"id": it} for it in agents], "links": [{"source": a, "target": b} for a, b in links]}),
    }
    for name, text in texts.items():
        Path(name).write_text(text)
    relation = '<Relationships><Relationship Id="r" Target="{1}" Type="{2}/{0}"/></Relationships>'.format
    types = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
    rows = "".join(f"<row><c><v>{a}</v></c><c><v>{b}</v></c></row>" for a, b in links)
    with zipfile.ZipFile("list.xlsx", "w", zipfile.ZIP_DEFLATED) as workbook:
        workbook.writestr("_rels/.rels", relation("officeDocument", "xl/workbook.xml", types))
        workbook.writestr("xl/workbook.xml", '<workbook><sheets><sheet name="Links" r:id="r"/></sheets></workbook>')
        workbook.writestr("xl/_rels/workbook.xml.rels", relation("worksheet", "worksheets/sheet1.xml", types))
        workbook.writestr("xl/worksheets/sheet1.xml", f"<worksheet><sheetData>{rows}</sheetData></worksheet>")
    return [*texts, "list.xlsx"]


def importing(program):
    for link_count in [100_000, 1_000_000]:
        for name in write_networks(link_count):
            seconds, mib = sorted(seconds_and_mib(program, "import", name, "-o", "imported.ron") for _ in range(3))[1]
            print(f"import {name}, {link_count:,} links: {seconds:.2f} s, at most {mib:.0f} MiB")


def processor_seconds(*command):
    """Returns the user and system time of a command, and the time on the clock."""
    before = os.times()
    seconds, _ = timed(*command)
    after = os.times()
    return after.children_user + after.children_system - before.children_user - before.children_system, seconds


def video(program):
    """Compares making a 1080p video with only transcoding it. Each figure is the median of three alternating runs."""
    transcode = ["ffmpeg", "-v", "error", "-y", "-i", "v.mp4", "-c:v", "libx264", "-preset", "veryfast", "again.mp4"]
    for work in [["erdos-renyi-40-60"], ["lesson-4", "--to", "25"]]:
        runs = [processor_seconds(program, "record", *work, "-o", "v.mp4") + processor_seconds(*transcode) for _ in range(3)]
        ours, on_the_clock, theirs, _ = map(statistics.median, zip(*runs))
        frames = int(timed("ffprobe", "-v", "error", "-show_entries", "stream=nb_frames", "-of", "csv=p=0", "v.mp4")[1])
        print(f"record {' '.join(work)}, {frames} frames: {ours:.1f} s of processor time against {theirs:.1f} s: "
              f"{ours / theirs:.2f}x, {frames / on_the_clock:.0f} frames/s")


def sound(program):
    """Compares a video that is spoken throughout with the same video in silence. A warbling tone over noise stands in for speech."""
    source = "aevalsrc=0.3*sin(1500*t+90*sin(7*t))*(0.2+mod(3*t\\,1))+0.02*random(0):d=10"
    timed("ffmpeg", "-v", "error", "-y", "-f", "lavfi", "-i", source, "-ac", "2", "clip.mp3")
    welcome = (HERE.parent / "scenes/welcome.ron").read_text().rstrip().removesuffix(")")

    def write(name, steps, has_voice, count):
        # Each sentence has a file of its own, since a file is measured only once.
        for number in range(count):
            Path(f"{number}.mp3").write_bytes(Path("clip.mp3").read_bytes())
        voice = 'Say("{}.mp3"), ' if has_voice else ""
        sentences = "".join(f'Caption("Sentence {number}"), {voice.format(number)}{steps}, ' for number in range(count))
        Path(name).write_text(f"{welcome} script: [Speed(4.0), {sentences}])")

    for kind, steps in [("playing throughout", "Jump(0), PlayTo(40)"), ("playing for a fifth", "Jump(0), PlayTo(8), Pause(8)"), ("still", "Pause(10)")]:
        write("silent.ron", steps, False, 6)
        write("spoken.ron", steps, True, 6)
        runs = [[seconds_and_mib(program, "record", name, "-o", "v.mp4")[0] for name in ["silent.ron", "spoken.ron"]] for _ in range(3)]
        silent, spoken = map(statistics.median, zip(*runs))
        print(f"a minute, {kind}: {silent:.2f} s in silence, {spoken:.2f} s spoken: {spoken / silent - 1:+.0%}")
    for count in [6, 180]:
        write("spoken.ron", "Pause(10)", True, count)
        _, mib = seconds_and_mib(program, "record", "spoken.ron", "-o", "v.mp4", "--size", "640x360")
        print(f"{count // 6} minute(s), spoken: at most {mib:.0f} MiB")


def window(program):
    server = subprocess.Popen(["Xvfb", "-displayfd", "1", "-screen", "0", "1280x720x24", "-noreset"], stdout=subprocess.PIPE, text=True)
    folder, status = os.getcwd(), Path("status.json")
    environment = dict(os.environ, DISPLAY=f":{server.stdout.readline().strip()}", TRUSTSCOPE_STATUS=str(status),
                       XDG_CONFIG_HOME=folder, XDG_DATA_HOME=folder, XDG_RUNTIME_DIR=folder)

    def frames():
        return json.loads(status.read_text())["frames"] if status.exists() else 0

    def cpu_seconds(process):
        fields = Path(f"/proc/{process.pid}/stat").read_text().split()
        return (int(fields[13]) + int(fields[14])) / os.sysconf("SC_CLK_TCK")

    def peak_mib(process):
        lines = Path(f"/proc/{process.pid}/status").read_text().splitlines()
        return next(int(line.split()[1]) for line in lines if line.startswith("VmHWM")) / 1024

    timed(program, "generate", *HUGE, "-o", "10000.ron")
    try:
        for arguments in [["welcome"], ["welcome", "--paused"], ["erdos-renyi-40-60"], ["10000.ron"]]:
            status.unlink(missing_ok=True)
            began = time.perf_counter()
            process = subprocess.Popen([program, *arguments], env=environment)
            # Once a third frame is described, the first two have been drawn.
            while frames() < 3 and process.poll() is None:
                time.sleep(0.01)
            first = time.perf_counter() - began
            time.sleep(2)
            before = frames(), cpu_seconds(process)
            time.sleep(10)
            drawn, used = frames() - before[0], cpu_seconds(process) - before[1]
            print(f"{' '.join(arguments)}: first picture after {first:.2f} s, {drawn / 10:.0f} frames/s, "
                  f"{used * 10:.1f}% of a core, at most {peak_mib(process):.0f} MiB")
            process.kill()
            process.wait()
    finally:
        server.kill()


if __name__ == "__main__":
    executable = os.environ.get("TRUSTSCOPE_PROGRAM") or build()
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        for part in [trials, commands, importing, video, sound, window]:
            if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
                part(executable)
