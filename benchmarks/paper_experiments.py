"""The experiments of Aydemir-Karadag (2022), section 5.1, on generated instances with its parameters."""

import argparse
from collections.abc import Iterator
from pathlib import Path

import moocore
import numpy as np
from judging import end_gaps, header, hypervolume_share, options, points_of, row, solved

import medwaste
from medwaste.analysis.one_period import as_one_period
from medwaste.analysis.what_if.changes import scale_waste
from medwaste.scenario.build import build_scenario

FACILITIES = (5, 8, 10, 12, 15, 20, 25, 30, 35, 40, 50, 60, 70, 85, 100)
WASTE_SHARE = 2 / 3  # so that a cycle's waste fits one truck, as one period needs


def instances() -> Iterator[tuple[str, medwaste.Scenario]]:
    for seed, facilities in enumerate(FACILITIES, 1):
        sites = round(4 + 0.54 * facilities)
        drawn = medwaste.generate("paper", facilities=facilities, sites=sites, seed=seed)
        yield f"{facilities}, {sites}", build_scenario(scale_waste(drawn, WASTE_SHARE))


def run(given: argparse.Namespace, scenario: medwaste.Scenario, method: str, seed: int = 1) -> medwaste.Front:
    return solved(scenario, given.referee, method=method, iterations=given.iterations, seed=seed)


def table(names: list[str], rows: Iterator[tuple[str, list[float]]]) -> None:
    header("facilities, sites", *names)
    figures = []
    for instance, cells in rows:
        row(instance, *map(float, cells))
        figures.append(cells)
    row("mean", *np.mean(figures, axis=0))


def operators(given: argparse.Namespace) -> None:
    """Table 4: each operator's share of the draws, in percent."""

    def shares(scenario):
        front = run(given, scenario, "boalns-paper")
        uses = {use.name.split()[0]: use.uses for use in front.run.operators}
        return [100 * uses.get(name, 0) / front.run.iterations for name in names]

    names = [f"O{number}" for number in range(1, 11)]
    table(names, ((name, shares(scenario)) for name, scenario in instances()))


def alns(given: argparse.Namespace) -> None:
    """Table 5: how far ALNS's one plan lies above the mean of BOALNS's front."""

    def deviation(scenario):
        (single,), front = (points_of(run(given, scenario, method)) for method in ("alns", "boalns-paper"))
        return [*(100 * (single / front.mean(axis=0) - 1)), 100 * (front <= single).all(axis=1).any()]

    names = ["cost +%", "risk +%", "dominated by the front, %"]
    table(names, ((name, deviation(scenario)) for name, scenario in instances()))


def undominated_shares(one: np.ndarray, other: np.ndarray) -> list[float]:
    """Equation 36, in percent."""
    stands = moocore.is_nondominated(np.vstack([one, other]), keep_weakly=True)
    return [100 * stands[: len(one)].mean(), 100 * stands[len(one) :].mean()]


def bolns(given: argparse.Namespace) -> None:
    """Table 6: with adaptive weights and without, as means over the seeds."""

    def measures(scenario, seed):
        fronts = [points_of(run(given, scenario, method, seed)) for method in ("boalns-paper", "bolns")]
        return [*map(len, fronts), *undominated_shares(*fronts)]

    seeds = range(1, given.seeds + 1)
    table(
        ["BOALNS plans", "BOLNS plans", "BOALNS undominated %", "BOLNS undominated %"],
        ((name, np.mean([measures(each, seed) for seed in seeds], axis=0)) for name, each in instances()),
    )


def lrp(given: argparse.Namespace) -> None:
    """Figure 3: one period against five, both by the default search."""
    from matplotlib.figure import Figure

    figure = Figure((13, 7.5), layout="constrained")

    def compared(name, scenario, axes):
        periodic, plain = (
            points_of(run(given, each, "boalns")) for each in (scenario, as_one_period(scenario))
        )
        axes.plot(*(periodic / [1e3, 1e6]).T, "o", markersize=3, color="#0072B2", label="periodic")
        axes.plot(*(plain / [1e3, 1e6]).T, "x", markersize=4, color="#D55E00", label="one period")
        axes.set_title(f"{name.replace(',', ' facilities,')} sites", fontsize=10)
        return name, end_gaps(periodic, plain)

    panels = zip(instances(), figure.subplots(3, 5).flat, strict=True)
    names = ["periodic: lowest cost +%", "periodic: lowest risk +%"]
    table(names, (compared(*instance, axes) for instance, axes in panels))
    figure.supxlabel("cost of a cycle, thousands")
    figure.supylabel("risk, million person·kg")
    figure.axes[0].legend()
    figure.savefig(given.plot, dpi=80)


def default(given: argparse.Namespace) -> None:
    """The default search against the paper's loop, at equal time on one worker."""

    def measures(scenario):
        ours, theirs = (
            points_of(
                solved(scenario, given.referee, method=method, seconds=given.seconds, workers=1, seed=1)
            )
            for method in ("boalns", "boalns-paper")
        )
        both = moocore.filter_dominated(np.vstack([ours, theirs]))
        return [hypervolume_share(ours, both), hypervolume_share(theirs, both), *end_gaps(theirs, ours)]

    names = ["boalns hypervolume %", "boalns-paper hypervolume %", "its lowest cost +%", "its lowest risk +%"]
    table(names, ((name, measures(scenario)) for name, scenario in instances()))


def main() -> None:
    experiments = {function.__name__: function for function in (operators, alns, bolns, lrp, default)}
    parser = options(__doc__, seconds=3, seeds=10)
    parser.add_argument("experiment", choices=experiments)
    parser.add_argument("--iterations", type=int, default=5000, help="of all solves but those of `default`")
    parser.add_argument("--plot", type=Path, default=Path("one-period.png"), help="where `lrp` draws")
    given = parser.parse_args()
    print(experiments[given.experiment].__doc__, end="\n\n")
    experiments[given.experiment](given)


if __name__ == "__main__":
    main()
