"""Prove each plan of tests/cases/*/optimal again with the exact model, and time it."""

import argparse
import sys
import time
from pathlib import Path

from medwaste import load_scenario, read_front
from medwaste.milp.exact.solver import PROOF_GAP, ExactSolver
from medwaste.plan.run import Budget

CASES = Path(__file__).resolve().parents[1] / "tests" / "cases"


def main() -> int:
    names = sorted(path.parent.name for path in CASES.glob("*/optimal"))
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--cases", nargs="+", choices=names, default=names)
    given = parser.parse_args()
    print("case   plans  agree  seconds  slowest")
    disagreements = 0
    for case in (CASES / name for name in given.cases):
        scenario, began = load_scenario(case / "scenario"), time.perf_counter()
        solver = ExactSolver(scenario, Budget())
        answer, agree, seconds = solver.least("risk", start=solver.any_plan()), 0, []
        known = read_front(case / "optimal", scenario)
        for plan in reversed(known.plans):
            asked = time.perf_counter()
            answer = solver.least("cost", cap=plan.risk, start=answer)
            seconds.append(time.perf_counter() - asked)
            agree += answer.proof.proven and abs(answer.priced.cost / plan.cost - 1) <= PROOF_GAP
        whole = time.perf_counter() - began
        print(f"{case.name:6} {len(known):5} {agree:6} {whole:8.1f} {max(seconds):8.1f}", flush=True)
        disagreements += len(known) - agree
    return int(disagreements > 0)


if __name__ == "__main__":
    sys.exit(main())
