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
JAW = re.sub(r"\nsweep .*", "\n", (ROOT / "specs/jaw-linkage.mech").read_text(), flags=re.S)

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

TYPST = "import sys, time, typst; t = time.perf_counter(); typst.compile(sys.argv[1], ignore_system_fonts=True); print(time.perf_counter() - t)"


def median_time(action, runs):
    times = []
    for _ in range(runs):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return statistics.median(times)


def run(*command):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return done.stdout


def spec(name, text):
    path = WORK / f"{name}.mech"
    path.write_text(text)
    return path


def check_time(path, runs):
    return median_time(lambda: run(MECHC, "check", path), runs)


def results(path):
    return json.loads(run(MECHC, "check", "--json", path))


def row(work, own, peer, target, is_met):
    print(f"| {work} | {own} | {peer} | {target} | {'met' if is_met else 'MISSED'} |", flush=True)


def race(work, own, name, peer, factor):
    row(work, f"{own * 1e3:.3g} ms", f"{name}, {peer * 1e3:.3g} ms: {peer / own:.1f} times as long", f"{factor} times", peer / own >= factor)


def linkage():
    theirs = [float(x) for x in run(sys.executable, "-c", KINEPY).split()[-2:]]
    ours = results(spec("probe", JAW + "let B = (jaw.B.x(60 deg), jaw.B.y(60 deg))"))["values"]["B"]["value"]
    np.testing.assert_allclose(np.array(ours) * 1e3, theirs, rtol=1e-6)
    peer = median_time(lambda: run(sys.executable, "-c", KINEPY), 9)
    race("`check` of the jaw linkage", check_time(spec("jaw", JAW), 41), "kinepy", peer, 20)


def crank_sweep(name, count, columns="inertia = drive.required_inertia", linkage=JAW):
    text = linkage.replace("length = 100 mm", "length = r") + "let r = 100 mm\n"
    return spec(name, text + f"sweep s over r in 50 mm .. 100 mm step 50 mm / {count - 1} {{ {columns} }}")


def sweep():
    from pylinkage.actuators import Crank
    from pylinkage.components import Ground
    from pylinkage.dyads import RRRDyad
    from pylinkage.simulation import Linkage

    def path_of_b(radius):
        o2, o4 = Ground(0.0, 0.0), Ground(869.0, 148.0)
        crank = Crank(anchor=o2, radius=radius, angular_velocity=math.tau / 720)
        b = RRRDyad(crank.output, o4, distance1=1150.0, distance2=530.0, x=1220.0, y=-250.0)
        return Linkage([o2, o4, crank, b]).step_fast(iterations=720)[:, 3]

    for radius, height in results(crank_sweep("probe", 11, "y = max(jaw.B.y)"))["sweeps"]["s"]["rows"]:
        np.testing.assert_allclose(height * 1e3, path_of_b(radius * 1e3)[:, 1].max(), rtol=1e-4)
    peer = median_time(lambda: [path_of_b(radius) for radius in np.linspace(50, 100, 10_000)], 3) / 10_000
    unloaded = re.sub(r"require max\(jaw.A.reaction\).*", "", JAW)
    for work, text in [("with the flywheel", unloaded), ("with the flywheel and the bearing load", JAW)]:
        own = check_time(crank_sweep("sweep", 10_000, linkage=text), 5) / 10_000
        race(f"Sweep of 10 000 crank lengths {work}, per design", own, "pylinkage", peer, 3)


def driveline():
    import opentorsion as ot

    stiffness = np.array([313261.0, 176713.0, 274032.0])
    shafts = [ot.Shaft(i, i + 1, k=k, c=0.5 * (i == 1)) for i, k in enumerate(stiffness)]
    model = ot.Assembly(shafts, disk_elements=[ot.Disk(i, I=j, c=1.5) for i, j in enumerate([0.002, 0.0053, 0.0053, 0.045])])
    angles = np.arange(7200) / 10
    torques = np.zeros((4, 24), complex)
    for disc, delay in [(1, 0), (2, 180)]:
        torques[disc] = np.fft.rfft(np.interp(angles - delay, [0, 30, 90], [0, 900, 0]))[1:25] / 3600
    orders = np.arange(1, 25) / 2

    def twists(speeds):
        return np.array([np.diff(model.ss_response(torques, orders * speed)[0], axis=0) for speed in speeds])

    speeds = np.linspace(2000, 5500, 801) * math.tau / 60
    waves = np.exp(1j * np.outer(orders, np.radians(angles[::2])))
    theirs = np.max([abs((twist @ waves).real).max(axis=1) for twist in twists(speeds)], axis=0) * stiffness
    path = ROOT / "benches/driveline.mech"
    values = results(path)["values"]
    np.testing.assert_allclose([values[f"line.s{i}.max_torque"]["value"] for i in (1, 2, 3)], theirs, rtol=1e-4)
    np.testing.assert_allclose(values["line.frequencies"]["value"], np.sqrt(np.sort(model.undamped_modal_analysis()[0].real)[1:]), rtol=1e-9)
    race("`check` of four discs under 24 orders", check_time(path, 41), "openTorsion", median_time(lambda: twists(speeds), 5), 30)


def crusher():
    own = check_time(ROOT / "specs/crusher.mech", 41)
    row("`check` of the crusher", f"{own * 1e3:.3g} ms", "", "10 ms", own <= 0.01)
    own, memory = build_cost("crusher")
    row("`build` of the crusher", f"{own:.2f} s, {memory:.0f} MB", "", "0.5 s, 150 MB", own <= 0.5 and memory < 150)


def build_cost(name):
    command = [MECHC, "build", ROOT / f"specs/{name}.mech", "-o", WORK]
    own = median_time(lambda: run(*command), 9)
    # A fresh small process starts it, because a child inherits the peak memory of its parent.
    probe = "import resource, subprocess, sys; subprocess.run(sys.argv[1:], capture_output=True); print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    return own, int(run(sys.executable, "-c", probe, *command)) / 1024


def build():
    own, memory = build_cost("aircraft-engine")
    peer = statistics.median(float(run(sys.executable, "-c", TYPST, WORK / "aircraft-engine/report.typ")) for _ in range(5))
    row("`build` of the aircraft engine", f"{own:.2f} s, {memory:.0f} MB", f"Typst alone, {peer:.2f} s", "1.5 times Typst, 0.6 s, 150 MB", own <= min(1.5 * peer, 0.6) and memory < 150)


def scaling():
    def table(rows):
        angles = np.arange(rows) * 360 / rows
        np.savetxt(WORK / f"{rows}.csv", np.c_[angles, 100 * np.sin(np.radians(angles))], "%.6f", ",", header="angle [deg],torque [N*m]", comments="")
        return spec(f"rows{rows}", f'curve c {{ file = "{rows}.csv" }}\nflywheel f {{ speed = 100 rpm, delta_target = 0.1, torque = c }}')

    def blocks(count):
        return spec(f"blocks{count}", "let M(a) = 9 N*m * sin(a)\n" + "".join(f"flywheel f{i} {{ speed = {i + 1} rpm, delta_target = 0.1, torque = M }}\n" for i in range(count)))

    for name, make, small in [("sweep points", lambda count: crank_sweep(f"points{count}", count), 1000), ("data rows", table, 100_000), ("blocks", blocks, 500)]:
        first, second = (check_time(make(count), 5) for count in (small, 10 * small))
        row(f"{10 * small} {name} against {small}", f"{second:.3g} s against {first:.3g} s: {second / first:.1f} times", "", "at most 12 times", second <= 12 * first)


if __name__ == "__main__":
    print("| Work | mechc | Peer | Target | |\n|---|---|---|---|---|")
    for benchmark in (crusher, linkage, sweep, driveline, build, scaling):
        benchmark()
