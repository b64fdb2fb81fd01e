"""Run rounds of tasks on threads, and merge what they find in a fixed order, so that runs repeat."""

import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import copy_context

import numpy as np

from medwaste.plan.run import Budget, OperatorUse
from medwaste.search.candidate import Candidate
from medwaste.search.kernels.operators import OPERATORS
from medwaste.search.lane import Lane, Setup
from medwaste.search.meter import Meter, updated_rate
from medwaste.search.pool import Pool
from medwaste.search.thinning import Points

Task = Callable[[Lane, Meter], object]
Watcher = Callable[[float, Points], bool]
"""Told the share of the budget that is spent and the front so far; it returns True to stop the search."""

WATCH_SECONDS = 0.2


class Crew:
    def __init__(self, setup: Setup, budget: Budget, seed: int, workers: int, watch: Watcher) -> None:
        self.setup, self.workers, self.pool = setup, workers, Pool()
        self.rng = np.random.default_rng(seed)
        self.history: list[tuple[float, Points]] = []
        self._watch, self._stop = watch, threading.Event()
        timed = budget.seconds is not None
        self.meter = Meter((budget.seconds if timed else budget.iterations) or 0, timed, self._stop.is_set)
        self._per_second = 0.0
        self._weights = np.ones((2, len(OPERATORS)))
        self._chances = np.zeros((2, len(OPERATORS)))
        self._uses = np.zeros(len(OPERATORS), int)

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def effort(self, until: float) -> float:
        """About how many iterations all workers will make before this share of the budget is spent."""
        size = max(until * self.meter.size - self.meter.spent, 0.0)
        return 0.0 if self.stopped else self.meter.iterations_in(size, self._per_second * self.workers)

    def parts(self, until: float, iterations: float, seconds: float, most: int) -> int:
        """Into how many parts the budget up to `until` can be cut, if each needs this many iterations.

        Against the clock a part also needs `seconds`, or starting its lanes would take all of its time.
        """
        count = self.effort(until) / iterations
        if self.meter.timed:
            count = min(count, (until * self.meter.size - self.meter.spent) / seconds)
        return int(np.clip(count, 1, most))

    def round_size(self, tasks: int) -> int:
        """Against the clock, a round is filled up so that no worker waits. Iterations are just shared out."""
        return max(tasks, self.workers) if self.meter.timed else tasks

    def run(
        self,
        tasks: Sequence[Task],
        until: float,
        weights: Sequence[float] | None = None,
        lane: Lane | None = None,
    ) -> list[list[Candidate]]:
        """Share out the budget up to `until` by `weights`. Returns, for each task, the best plan of each run.

        Each task gets a fresh lane, unless a lone one is to go on in `lane`.
        """
        size = max(until * self.meter.size - self.meter.spent, 0.0)
        weights = weights or [1.0] * len(tasks)
        sources = [lane or rng for rng in self.rng.spawn(len(tasks))]
        quotas = np.diff(np.round(size * np.cumsum([0, *weights]) / sum(weights))).tolist()
        deadline = self.meter.spent + size
        finished: dict[int, tuple[Lane, int]] = {}

        def work_off(queue: list[int]) -> None:
            for position, index in enumerate(queue):
                share = weights[index] / sum(weights[later] for later in queue[position:])
                part = share * (deadline - self.meter.spent) if self.meter.timed else quotas[index]
                finished[index] = self._work(tasks[index], part, sources[index])

        with ThreadPoolExecutor(self.workers) as threads:
            futures: list[Future[None]] = []
            try:
                for queue in _queues(weights, self.workers):
                    futures.append(threads.submit(copy_context().run, work_off, queue))
                while wait(futures, WATCH_SECONDS).not_done:
                    self._report()
            except KeyboardInterrupt:
                self._stop.set()
            except BaseException:
                self._stop.set()
                raise
        for future in futures:
            future.result()
        in_order = [finished[index] for index in sorted(finished)]
        self._merge(in_order)
        self._report()
        return [lane.results for lane, _ in in_order]

    def operator_uses(self) -> tuple[OperatorUse, ...]:
        return tuple(
            OperatorUse(operator.name, int(uses), float(by_cost), float(by_risk))
            for operator, uses, by_cost, by_risk in zip(OPERATORS, self._uses, *self._chances, strict=True)
            if uses
        )

    def _work(self, task: Task, size: float, source: Lane | np.random.Generator) -> tuple[Lane, int]:
        meter = Meter(size, self.meter.timed, self._stop.is_set)
        lane = source if isinstance(source, Lane) else Lane(self.setup, source, self._weights)
        lane.roulette.slots["uses"] = 0
        lane.per_second = self._per_second
        task(lane, meter)
        return lane, meter.iterations

    def _merge(self, finished: list[tuple[Lane, int]]) -> None:
        lanes = [lane for lane, _ in finished]
        self.pool.add(found for lane in lanes for found in lane.finds())
        self.meter.count(sum(iterations for _, iterations in finished))
        self._per_second = updated_rate(self._per_second, float(np.mean([lane.per_second for lane in lanes])))
        slots = np.stack([lane.roulette.slots for lane in lanes])
        self._uses += slots["uses"].sum(axis=(0, 1))
        # Each lane's say in an objective's weights is as large as its use of them.
        say = slots["uses"].sum(axis=2, keepdims=True) + 1e-9
        self._weights = (slots["weight"] * say).sum(axis=0) / say.sum(axis=0)
        self._chances = (slots["chance"] * say).sum(axis=0) / say.sum(axis=0)
        self.history.append((self.meter.done, self.pool.points))

    def _report(self) -> None:
        if self._watch(self.meter.done, self.pool.points):
            self._stop.set()


def _queues(weights: Sequence[float], workers: int) -> list[list[int]]:
    """Each task, the heaviest first, goes to the worker that has least so far."""
    queues: list[list[int]] = [[] for _ in range(workers)]
    loads = np.zeros(workers)
    for index in np.argsort(np.negative(weights), kind="stable").tolist():
        worker = int(loads.argmin())
        queues[worker].append(index)
        loads[worker] += weights[index]
    return queues
