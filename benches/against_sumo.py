#!/usr/bin/env python3
"""Times `contravia run` and Eclipse SUMO, by turns, on the day in day.toml.

    pip install eclipse-sumo
    python3 benches/against_sumo.py target/release/contravia

SUMO gets the same two tracks, a rail signal wherever a train meets one here, and the same trains.
Its network is built before the timing starts, and it writes nothing but one row for each trip.
"""
import json
import statistics
import subprocess
import sys
import tempfile
import time
import tomllib
from pathlib import Path

import sumo

DAY = Path(__file__).with_name("day.toml")
ROUNDS = 5
# The programs themselves, and not the Python scripts that start them.
PROGRAMS = Path(sumo.SUMO_HOME) / "bin"
LINE_SPEED = 140 / 3.6
# Metres from a standard station's centre to its signals.
EXIT, ENTRY = 375, 500


def signals_along(kms, leg):
    """Metres from the first station. The open line's signals are evenly spaced, as they are in Contravía."""
    places = []
    for low, high in zip(kms, kms[1:]):
        start, end, open_line = 1000 * low + EXIT, 1000 * high - ENTRY, len(leg["signals"]) - 1
        first = 1000 * low + ENTRY
        places += [start] + [first + (end - first) * (index + 1) / open_line for index in range(open_line)]
    return places


def write_sumo_files(folder, day, leg):
    kms = [station["km"] for station in day["station"]]
    points = [-EXIT] + signals_along(kms, leg) + [1000 * kms[-1] + EXIT]
    nodes, edges, routes, flows = [], [], [], []
    for track, train in enumerate(day["train"]):
        for index, metres in enumerate(points):
            kind = "rail_signal" if 0 < index < len(points) - 1 else "dead_end"
            x = 1000 * kms[-1] - metres if track else metres
            nodes.append(f'<node id="n{track}_{index}" x="{x}" y="{50 * track}" type="{kind}"/>')
        names = [f"e{track}_{index}" for index in range(len(points) - 1)]
        for index, name in enumerate(names):
            ends = f'from="n{track}_{index}" to="n{track}_{index + 1}"'
            edges.append(f'<edge id="{name}" {ends} speed="{LINE_SPEED}" allow="rail"/>')
        hours, minutes = map(int, train["depart"].split(":"))
        timing = f'begin="{3600 * hours + 60 * minutes}" period="{60 * train["every"]}" number="{train["count"]}"'
        routes.append(f'<route id="r{track}" edges="{" ".join(names)}"/>')
        flows.append(f'<flow id="f{track}" type="train" route="r{track}" {timing}/>')
    train_type = '<vType id="train" vClass="rail" length="200" maxSpeed="44.4" accel="0.5" decel="0.4" sigma="0" speedDev="0"/>'
    (folder / "nodes.xml").write_text(f"<nodes>{''.join(nodes)}</nodes>")
    (folder / "edges.xml").write_text(f"<edges>{''.join(edges)}</edges>")
    (folder / "routes.xml").write_text(f"<routes>{train_type}{''.join(routes + flows)}</routes>")
    subprocess.run([PROGRAMS / "netconvert", *"-n nodes.xml -e edges.xml -o net.xml".split()], cwd=folder, check=True, capture_output=True)
    return 2 * (len(points) - 2)


def seconds(command, folder):
    start = time.perf_counter()
    subprocess.run(command, cwd=folder, check=True, stdout=subprocess.DEVNULL)
    return time.perf_counter() - start


def main():
    run = [str(Path(sys.argv[1]).resolve()), "run", str(DAY.resolve())]
    trains = json.loads(subprocess.run(run + ["--json"], check=True, capture_output=True).stdout)["trains"]
    theirs = [PROGRAMS / "sumo", *"-n net.xml -r routes.xml --tripinfo-output trips.xml --no-step-log -X never".split()]
    commands = {"sumo": theirs, "contravia run": run, "contravia run --json": run + ["--json"]}
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        signals = write_sumo_files(folder, tomllib.loads(DAY.read_text(encoding="utf-8")), trains[0]["legs"][0])
        rounds = [[seconds(command, folder) for command in commands.values()] for _ in range(ROUNDS)]
        trips = (folder / "trips.xml").read_text().count("<tripinfo ")
    print(f"{signals} signals; {trips} trains arrive in SUMO, and {sum(bool(own['arrived']) for own in trains)} in Contravía")
    medians = [statistics.median(times) for times in zip(*rounds)]
    for name, median in zip(commands, medians):
        print(f"{name}: {median:.3f} s, {medians[0] / median:.1f} times SUMO's speed")


main()
