"""Run by `benchmarks.speed_model` in python-vpp's own environment. Prints its time and its polar."""

import contextlib
import io
import json
import sys
import time
from importlib import import_module

import numpy as np


def main() -> None:
    winds_kn, angles = json.loads(sys.argv[1])
    sails, solver, boats = (import_module(f"python_vpp.{name}Mod") for name in ("Sail", "VPP", "Yacht"))
    hull = {"Lwl": 11.9, "Vol": 6.05, "Bwl": 3.18, "Tc": 0.4, "WSA": 28.2, "Tmax": 2.3, "Amax": 1.051}
    hull |= {"Mass": 6500, "Ff": 1.5, "Fa": 1.5, "Boa": 4.2, "Loa": 12.5}
    began = time.perf_counter()
    with contextlib.redirect_stdout(io.StringIO()):
        yacht = boats.Yacht(
            Name="YD41",
            App=[boats.Keel(Cu=1.0, Cl=0.78, Span=1.9), boats.Rudder(Cu=0.48, Cl=0.22, Span=1.15)],
            Sails=[
                sails.Main("main", P=16.6, E=5.6, Roach=0.1, BAD=1.0),
                sails.Jib("jib", I=16.2, J=5.1, LPG=5.4, HBI=1.8),
                sails.Kite("spinnaker", area=150.0, vce=9.55),
            ],
            **hull,
        )
        program = solver.VPP(Yacht=yacht)
        program.set_analysis(tws_range=np.array(winds_kn), twa_range=np.array(angles))
        program.run()
    print(json.dumps([time.perf_counter() - began, program.store[..., 0].max(axis=2).tolist()]))


if __name__ == "__main__":
    main()
