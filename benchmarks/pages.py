"""The cost of report, of a jump in review, and of the live page."""

import argparse
import json
import os
import resource
import socket
import statistics
import subprocess
import tempfile
import time
import urllib.request
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
from peers import RWAVE, measure, write_long_record

LOOPBACK = urllib.request.build_opener(urllib.request.ProxyHandler({}))
CHROMIUM = [
    *("chromium", "--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--disable-sync"),
    *("--disable-background-networking", "--disable-component-update", "--remote-debugging-port=0"),
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    *(["--no-sandbox"] if os.geteuid() == 0 else []),
]
JUMPS = 50
#: How many times eight hours each part takes. Forty have 1.46 million beats, just under what report accepts.
REPEATS = {"report": 1, "limit": 40, "review": 3, "live": 1}


@contextmanager
def running(*command: object) -> Iterator[int]:
    with subprocess.Popen([str(part) for part in command], stderr=subprocess.DEVNULL) as process:
        try:
            yield process.pid
        finally:
            process.terminate()


def free_port() -> int:
    with socket.create_server(("127.0.0.1", 0)) as server:
        return int(server.getsockname()[1])


def get(port: int, path: str) -> bytes:
    """Waits for the server to come up."""
    for _ in range(3000):
        try:
            return bytes(LOOPBACK.open(f"http://127.0.0.1:{port}/{path}").read())
        except OSError:
            time.sleep(0.1)
    raise TimeoutError(path)


def counter(pid: int, file: str, name: str) -> int:
    lines = Path(f"/proc/{pid}/{file}").read_text().splitlines()
    return next(int(line.split()[1]) for line in lines if line.startswith(name + ":"))


def with_cpu(command: list[str]) -> tuple[float, float, float]:
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    seconds, megabytes = measure(command)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return seconds, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, megabytes


def report(record: Path, runs: int) -> None:
    page = record.with_suffix(".html")
    commands = [[RWAVE, "detect", str(record)], [RWAVE, "report", str(record), "--out", str(page)]]
    medians = np.median([[with_cpu(command) for command in commands] for _ in range(runs)], axis=0)
    for command, (seconds, cpu, megabytes) in zip(commands, medians, strict=True):
        print(f"{command[1]}: {seconds:.2f} s, {cpu:.2f} s of CPU, {megabytes:.0f} MB")
    ratios = medians[1] / medians[0]
    print(f"ratio {ratios[0]:.2f}, of CPU {ratios[1]:.2f}; the page has {page.stat().st_size / 1e6:.1f} MB")


def review(record: Path) -> None:
    port, start = free_port(), time.perf_counter()
    with running(RWAVE, "review", record, "--port", port) as pid:
        get(port, "view?from=0&span=10")
        print(f"ready in {time.perf_counter() - start:.1f} s")
        get(port, "pictures")
        read, seconds = [], []
        for from_s in np.random.default_rng(0).integers(0, 24 * 3600 - 10, JUMPS):
            before, start = counter(pid, "io", "rchar"), time.perf_counter()
            assert json.loads(get(port, f"view?from={from_s}&span=10"))["screen"]["beats"]
            seconds.append(time.perf_counter() - start)
            read.append(counter(pid, "io", "rchar") - before)
        size = record.with_suffix(".dat").stat().st_size
        print(f"{JUMPS} jumps: each read at most {max(read) / 1e3:.0f} kB of {size / 1e6:.0f} MB,", end=" ")
        print(f"median {1000 * statistics.median(seconds):.0f} ms; peak {counter(pid, 'status', 'VmHWM') // 1024} MB")


def live(record: Path, seconds: int) -> None:
    folder, broker, port = record.parent, free_port(), free_port()
    (folder / "page.toml").write_text(f"[web]\nenabled = true\nport = {port}\n")
    run = [RWAVE, "run", "--replay", record, "--broker", f"tcp://127.0.0.1:{broker}"]
    with (
        running("mosquitto", "-p", broker),
        running(*run, "--device-id", "off", "--state-dir", folder / "off") as off,
        running(*run, "--device-id", "on", "--state-dir", folder / "on", "--config", folder / "page.toml") as on,
    ):
        get(port, "")
        with running(*CHROMIUM, f"--user-data-dir={folder / 'browser'}", f"http://127.0.0.1:{port}/"):
            for third in range(1, 4):
                time.sleep(seconds / 3)
                without, with_page = (counter(pid, "status", "VmRSS") / 1024 for pid in (off, on))
                sent = (counter(on, "io", "wchar") - counter(off, "io", "wchar")) / 1e6
                print(f"{third * seconds // 3} s: {without:.1f} MB with no page, {with_page:.1f} MB with it;", end=" ")
                print(f"{sent:.1f} MB sent to the browser", flush=True)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="benchmarks/pages", description=__doc__)
    parser.add_argument("part", choices=REPEATS)
    parser.add_argument("data", type=Path, help="the folder that holds mitdb")
    parser.add_argument("amount", type=int, nargs="?", help="runs of report (5), or seconds of live (600)")
    flags = parser.parse_args()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        long = Path(scratch, "long")
        write_long_record(flags.data, long, REPEATS[flags.part])
        if flags.part == "report":
            report(long, flags.amount or 5)
        elif flags.part == "limit":
            report(long, 1)
        elif flags.part == "review":
            review(long)
        else:
            live(long, flags.amount or 600)
