"""Times mechc beside its peers on the same work, and checks that the answers agree.

    pip install -r benches/requirements.txt
    cargo build --release
    python3 benches/peers.py [path to mechc]
"""

import json
import math
import re
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np

ROOT = Path(__file__).resolve().parent.parent
MECHC = sys.argv[1] if len(sys.argv) > 1 else str(ROOT / "target/release/mechc")
WORK = Path(tempfile.mkdtemp())

# The example of the jaw linkage, without its sweep.
JAW = re.sub(r"\nsweep .*", "\n", (ROOT / "specs/jaw-linkage.mech").read_text(), flags=re.S)

# The runs of which a median is taken, where one takes milliseconds.
SHORT_RUNS = 41

# Two closed forms agree to rounding. An extreme agrees only as far as the peer samples its curve.
SAME_EIGENVALUE = 1e-9
SAME_POSITION = 1e-6
SAME_EXTREME = 1e-4

MEMORY_TARGET_MB = 150

# Prints the jaw linkage's joint B at 60 degrees, in mm.
KINEPY = """
import kinepy, numpy as np
s = kinepy.System()
crank, plate, toggle = (s.add_solid() for _ in range(3))
s.pilot(s.add_revolute(0, crank))
s.add_revolute(crank, plate, (100., 0.))
b = s.add_revolute(plate, toggle, (1150., 0.), (530., 0.))
s.add_revolute(0, toggle, (869., 148.))
s.compile()
angles = np.linspace(0, 2 * np.pi, 721)
s.solve_kinematics(angles)
if b.point[1, 0] > 0:
    s.change_signs([-1])
    s.solve_kinematics(angles)
print(*b.point[:, 120])
"""

# Prints the seconds that Typst takes for a file.
TYPST = """
import sys, time, typst
start = time.perf_counter()
typst.compile(sys.argv[1], ignore_system_fonts=True)
print(time.perf_counter() - start)
"""

# Prints the peak memory of a command in kB.
PEAK_MEMORY = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def median_time(action, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    # A requirement may fail, which gives 1.
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def run_python(script, *arguments):
    return run(sys.executable, "-c", script, *arguments)


def write_spec(name, text):
    path = WORK / f"{name}.mech"
    path.write_text(text)
    return path


def check_time(path, runs):
    return median_time(lambda: run(MECHC, "check", path), runs)


def build_cost(name):
    """The seconds and the megabytes that it takes to build an example."""
    command = [MECHC, "build", ROOT / f"specs/{name}.mech", "-o", WORK]
    seconds = median_time(lambda: run(*command), runs=9)

    # A fresh small process starts it, because a child inherits the peak memory of its parent.
    kilobytes = int(run_python(PEAK_MEMORY, *command))
    return seconds, kilobytes / 1024


def results(path):
    return json.loads(run(MECHC, "check", "--json", path))


def milliseconds(seconds):
    return f"{seconds * 1e3:.3g} ms"


def print_row(work, own, target, is_met, peer=""):
    verdict = "met" if is_met else "MISSED"
    print(f"| {work} | {own} | {peer} | {target} | {verdict} |", flush=True)


def print_race(work, own_time, peer, peer_time, target_factor):
    factor = peer_time / own_time
    print_row(
        work,
        own=milliseconds(own_time),
        peer=f"{peer}, {milliseconds(peer_time)}: {factor:.1f} times as long",
        target=f"{target_factor} times",
        is_met=factor >= target_factor,
    )


def crusher():
    seconds = check_time(ROOT / "specs/crusher.mech", SHORT_RUNS)
    print_row("`check` of the crusher", milliseconds(seconds), "10 ms", is_met=seconds <= 0.01)

    seconds, megabytes = build_cost("crusher")
    print_row(
        "`build` of the crusher",
        own=f"{seconds:.2f} s, {megabytes:.0f} MB",
        target=f"0.5 s, {MEMORY_TARGET_MB} MB",
        is_met=seconds <= 0.5 and megabytes < MEMORY_TARGET_MB,
    )


def linkage():
    probe = write_spec("probe", JAW + "let B = (jaw.B.x(60 deg), jaw.B.y(60 deg))")
    own_point = np.array(results(probe)["values"]["B"]["value"]) * 1e3
    peer_point = [float(word) for word in run_python(KINEPY).split()[-2:]]
    np.testing.assert_allclose(own_point, peer_point, rtol=SAME_POSITION)

    peer_time = median_time(lambda: run_python(KINEPY), runs=9)
    own_time = check_time(write_spec("jaw", JAW), SHORT_RUNS)
    print_race("`check` of the jaw linkage", own_time, "kinepy", peer_time, target_factor=20)


def crank_sweep(name, count, columns="inertia = drive.required_inertia", base=JAW):
    """A spec that sweeps the jaw linkage over this many lengths of its crank."""
    text = base.replace("length = 100 mm", "length = r") + "let r = 100 mm\n"
    text += f"sweep s over r in 50 mm .. 100 mm step 50 mm / {count - 1} {{ {columns} }}"
    return write_spec(name, text)


def sweep():
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import RRRDyad
    from pylinkage.simulation import Linkage

    def path_of_b(radius):
        shaft = Ground(0.0, 0.0)
        seat = Ground(869.0, 148.0)
        crank = Crank(anchor=shaft, radius=radius, angular_velocity=math.tau / 720)
        b = RRRDyad(crank.output, seat, distance1=1150.0, distance2=530.0, x=1220.0, y=-250.0)
        return Linkage([shaft, seat, crank, b]).step_fast(iterations=720)[:, 3]

    probe = crank_sweep("probe", 11, "y = max(jaw.B.y)")
    for radius, height in results(probe)["sweeps"]["s"]["rows"]:
        peer_height = path_of_b(radius * 1e3)[:, 1].max()
        np.testing.assert_allclose(height * 1e3, peer_height, rtol=SAME_EXTREME)

    count = 10_000
    radii = np.linspace(50, 100, count)
    peer_time = median_time(lambda: [path_of_b(radius) for radius in radii], runs=3) / count

    unloaded = re.sub(r"require max\(jaw.A.reaction\).*", "", JAW)
    for extras, base in [("the flywheel", unloaded), ("the flywheel and the bearing load", JAW)]:
        own_time = check_time(crank_sweep("sweep", count, base=base), runs=5) / count
        work = f"Sweep of 10 000 crank lengths with {extras}, per design"
        print_race(work, own_time, "pylinkage", peer_time, target_factor=3)


def driveline():
    import opentorsion as ot

    # The model of benches/driveline.mech.
    stiffnesses = np.array([313261.0, 176713.0, 274032.0])
    dampings = [0.0, 0.5, 0.0]
    inertias = [0.002, 0.0053, 0.0053, 0.045]
    shafts = [ot.Shaft(i, i + 1, k=stiffnesses[i], c=dampings[i]) for i in range(3)]
    discs = [ot.Disk(i, I=inertia, c=1.5) for i, inertia in enumerate(inertias)]
    model = ot.Assembly(shafts, disk_elements=discs)
    speeds = np.linspace(2000, 5500, 801) * math.tau / 60

    # Its torques repeat after two revolutions, so their harmonics are half orders.
    degrees = np.arange(7200) / 10
    orders = np.arange(1, 25) / 2
    harmonics = np.zeros((4, 24), complex)
    for disc, delay in [(1, 0), (2, 180)]:
        torque = np.interp(degrees - delay, [0, 30, 90], [0, 900, 0])
        harmonics[disc] = np.fft.rfft(torque)[1:25] / (len(degrees) / 2)

    def twists():
        responses = (model.ss_response(harmonics, orders * speed)[0] for speed in speeds)
        return np.array([np.diff(angles, axis=0) for angles in responses])

    waves = np.exp(1j * np.outer(orders, np.radians(degrees[::2])))
    peak_twists = [abs((twist @ waves).real).max(axis=1) for twist in twists()]
    peer_torques = np.max(peak_twists, axis=0) * stiffnesses

    # The lowest eigenvalue is that of the whole line turning freely.
    eigenvalues = np.sort(model.undamped_modal_analysis()[0].real)
    peer_frequencies = np.sqrt(eigenvalues[1:])

    path = ROOT / "benches/driveline.mech"
    values = results(path)["values"]
    own_torques = [values[f"line.s{shaft}.max_torque"]["value"] for shaft in (1, 2, 3)]
    own_frequencies = values["line.frequencies"]["value"]
    np.testing.assert_allclose(own_torques, peer_torques, rtol=SAME_EXTREME)
    np.testing.assert_allclose(own_frequencies, peer_frequencies, rtol=SAME_EIGENVALUE)

    own_time = check_time(path, SHORT_RUNS)
    peer_time = median_time(twists, runs=5)
    work = "`check` of four discs under 24 orders"
    print_race(work, own_time, "openTorsion", peer_time, target_factor=30)


def build():
    seconds, megabytes = build_cost("aircraft-engine")
    report = WORK / "aircraft-engine/report.typ"
    peer_seconds = statistics.median(float(run_python(TYPST, report)) for _ in range(5))
    print_row(
        "`build` of the aircraft engine",
        own=f"{seconds:.2f} s, {megabytes:.0f} MB",
        peer=f"Typst alone, {peer_seconds:.2f} s",
        target=f"1.5 times Typst, 0.6 s, {MEMORY_TARGET_MB} MB",
        is_met=seconds <= min(1.5 * peer_seconds, 0.6) and megabytes < MEMORY_TARGET_MB,
    )


def spec_with_points(count):
    return crank_sweep(f"points{count}", count)


def spec_with_rows(count):
    angles = np.arange(count) * 360 / count
    table = np.c_[angles, 100 * np.sin(np.radians(angles))]
    header = "angle [deg],torque [N*m]"
    np.savetxt(WORK / f"{count}.csv", table, "%.6f", ",", header=header, comments="")

    text = f'curve c {{ file = "{count}.csv" }}\n'
    text += "flywheel f { speed = 100 rpm, delta_target = 0.1, torque = c }"
    return write_spec(f"rows{count}", text)


def spec_with_blocks(count):
    text = "let M(a) = 9 N*m * sin(a)\n"
    for i in range(count):
        text += f"flywheel f{i} {{ speed = {i + 1} rpm, delta_target = 0.1, torque = M }}\n"
    return write_spec(f"blocks{count}", text)


def scaling():
    cases = [
        ("sweep points", spec_with_points, 1000),
        ("data rows", spec_with_rows, 100_000),
        ("blocks", spec_with_blocks, 500),
    ]
    for items, make_spec, few in cases:
        many = 10 * few
        short = check_time(make_spec(few), runs=5)
        long = check_time(make_spec(many), runs=5)
        print_row(
            f"{many} {items} against {few}",
            own=f"{long:.3g} s against {short:.3g} s: {long / short:.1f} times",
            target="at most 12 times",
            is_met=long <= 12 * short,
        )


if __name__ == "__main__":
    print("| Work | mechc | Peer | Target | |\n|---|---|---|---|---|")
    for benchmark in (crusher, linkage, sweep, driveline, build, scaling):
        benchmark()
