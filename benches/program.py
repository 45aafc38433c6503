#!/usr/bin/env python3
"""Measures the release program from outside, as docs/performance.md describes. For Linux.

Needs NumPy and SciPy for the baseline, and the packages that scripts/test installs for video and the window.
Name parts to run only those: trials, commands, video, window. TRUSTSCOPE_PROGRAM names a program that is built already.
"""
import json
import os
import statistics
import subprocess
import sys
import tempfile
import time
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
    timed(program, "generate", *LARGE, "-o", "2000.ron")
    run = subprocess.Popen([program, "run", "2000.ron", "--rounds", "500"], stdout=subprocess.DEVNULL)
    print(f"run, 2,000 agents: at most {os.wait4(run.pid, 0)[2].ru_maxrss / 1024:.0f} MiB")
    timed(program, "generate", *HUGE, "-o", "10000.ron")
    print(f"run, 10,000 agents, from start to exit: {100 / timed(program, 'run', '10000.ron', '--rounds', '99')[0]:.0f} rounds/s")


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
        for part in [trials, commands, video, window]:
            if part.__name__ in sys.argv[1:] or len(sys.argv) == 1:
                part(executable)
