"""Run rounds of tasks on threads, and merge what they find in a fixed order, so that runs repeat."""

import logging
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextvars import copy_context

import numpy as np

from medwaste.plan.run import Budget, OperatorUse
from medwaste.search.archive import ParetoArchive
from medwaste.search.budget import SearchBudget, updated_rate
from medwaste.search.chain import AnnealingChain, SearchSetup
from medwaste.search.kernels.operator_table import OPERATORS
from medwaste.search.solution import Solution
from medwaste.search.useful_range import Points

Task = Callable[[AnnealingChain, SearchBudget], object]
Watcher = Callable[[float, Points], bool]
"""Told the share of the budget that is spent and the front so far; it returns True to stop the search."""

WATCH_SECONDS = 0.2

logger = logging.getLogger(__name__)


class Scheduler:
    """Shares the budget among chains on threads, and owns the archive of the whole search."""

    def __init__(self, setup: SearchSetup, budget: Budget, seed: int, workers: int, watch: Watcher) -> None:
        self.setup, self.workers, self.archive = setup, workers, ParetoArchive()
        self.rng = np.random.default_rng(seed)
        self.history: list[tuple[float, Points]] = []
        self._watch, self._stop = watch, threading.Event()
        timed = budget.seconds is not None
        self.budget = SearchBudget(
            (budget.seconds if timed else budget.iterations) or 0, timed, self._stop.is_set
        )
        self._per_second = 0.0
        self._weights = np.ones((2, len(OPERATORS)))
        self._chances = np.zeros((2, len(OPERATORS)))
        self._uses = np.zeros(len(OPERATORS), int)

    @property
    def stopped(self) -> bool:
        return self._stop.is_set()

    def effort(self, until: float) -> float:
        """About how many iterations all workers will make before this share of the budget is spent."""
        size = max(until * self.budget.size - self.budget.spent, 0.0)
        return 0.0 if self.stopped else self.budget.iterations_in(size, self._per_second * self.workers)

    def parts(self, until: float, iterations: float, seconds: float, most: int) -> int:
        """Into how many parts the budget up to `until` can be cut, if each needs this many iterations.

        Against the clock a part also needs `seconds`, or starting its chains would take all of its time.
        """
        count = self.effort(until) / iterations
        if self.budget.timed:
            count = min(count, (until * self.budget.size - self.budget.spent) / seconds)
        return int(np.clip(count, 1, most))

    def round_size(self, tasks: int) -> int:
        """How many tasks a round should have. Against the clock, enough to keep every worker busy."""
        return max(tasks, self.workers) if self.budget.timed else tasks

    def run(
        self,
        tasks: Sequence[Task],
        until: float,
        weights: Sequence[float] | None = None,
        chain: AnnealingChain | None = None,
    ) -> list[list[Solution]]:
        """Share out the budget up to `until` by `weights`. Returns, for each task, the best plan of each run.

        Each task gets a fresh chain, unless a lone one is to go on in `chain`.
        """
        size = max(until * self.budget.size - self.budget.spent, 0.0)
        weights = weights or [1.0] * len(tasks)
        sources = [chain or rng for rng in self.rng.spawn(len(tasks))]
        quotas = np.diff(np.round(size * np.cumsum([0, *weights]) / sum(weights))).tolist()
        deadline = self.budget.spent + size
        finished: dict[int, tuple[AnnealingChain, int]] = {}

        def work_off(queue: list[int]) -> None:
            for position, index in enumerate(queue):
                share = weights[index] / sum(weights[later] for later in queue[position:])
                part = share * (deadline - self.budget.spent) if self.budget.timed else quotas[index]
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
        return [chain.results for chain, _ in in_order]

    def operator_uses(self) -> tuple[OperatorUse, ...]:
        return tuple(
            OperatorUse(operator.name, int(uses), float(by_cost), float(by_risk))
            for operator, uses, by_cost, by_risk in zip(OPERATORS, self._uses, *self._chances, strict=True)
            if uses
        )

    def _work(
        self, task: Task, size: float, source: AnnealingChain | np.random.Generator
    ) -> tuple[AnnealingChain, int]:
        budget = SearchBudget(size, self.budget.timed, self._stop.is_set)
        chain = (
            source
            if isinstance(source, AnnealingChain)
            else AnnealingChain(self.setup, source, self._weights)
        )
        chain.roulette.operators["uses"] = 0
        chain.per_second = self._per_second
        task(chain, budget)
        if chain is not source:
            del chain.state  # tens of MB in a large scenario, and the merge does not need it
        return chain, budget.iterations

    def _merge(self, finished: list[tuple[AnnealingChain, int]]) -> None:
        chains = [chain for chain, _ in finished]
        self.archive.add(found for chain in chains for found in chain.found())
        self.budget.count(sum(iterations for _, iterations in finished))
        self._per_second = updated_rate(
            self._per_second, float(np.mean([chain.per_second for chain in chains]))
        )
        operators = np.stack([chain.roulette.operators for chain in chains])
        self._uses += operators["uses"].sum(axis=(0, 1))
        # A chain counts in an objective's weights as much as it has used them.
        influence = operators["uses"].sum(axis=2, keepdims=True) + 1e-9
        self._weights = (operators["weight"] * influence).sum(axis=0) / influence.sum(axis=0)
        self._chances = (operators["chance"] * influence).sum(axis=0) / influence.sum(axis=0)
        self.history.append((self.budget.done, self.archive.points))
        logger.debug(
            "%.0f%% of the budget spent: %d iterations, %d plans",
            100 * self.budget.done,
            self.budget.iterations,
            len(self.archive.plans),
        )

    def _report(self) -> None:
        if self._watch(self.budget.done, self.archive.points):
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
