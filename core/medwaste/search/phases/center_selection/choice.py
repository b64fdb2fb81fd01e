"""Choose the centers of a chain, and anneal with them.

A short trial of other centers ends a few percent behind a plan that has been annealed for long, whatever
their worth. So only a long chain races. Others go by the estimate, and give a close rival the whole chain.
"""

from collections.abc import Set

from medwaste.search.budget import SearchBudget
from medwaste.search.chain import AnnealingChain
from medwaste.search.phases.center_selection.racing import race_center_sets
from medwaste.search.phases.center_selection.ranking import rank_center_sets, set_key
from medwaste.search.scalarization import Scalarization
from medwaste.search.solution import Centers, Solution

RACING_ITERATIONS = 1000  # for each stream, at least
CHOOSING_SHARE = 0.25  # of a chain's budget
ESTIMATE_ERROR, CLEAR_GAIN = 0.005, 0.002  # of the objective
RIVAL_SHARE = 0.8  # of chains that know what has been tried
ADAPTING_SHARE, ADAPTING_LEVEL = 0.15, 0.6
START_LEVEL = 1.0  # pickup days freeze early


def anneal_choosing_centers(
    chain: AnnealingChain,
    budget: SearchBudget,
    scalarization: Scalarization,
    origin: Solution,
    tried: Set[bytes] | None = None,
) -> None:
    """A task. With `tried`, the keys of the sets that have had a chain, it prefers one that has not."""
    centers = None
    if chain.setup.chooses_centers:
        iterations = budget.iterations_in(budget.size, chain.per_second)
        if iterations >= RACING_ITERATIONS * len(chain.instance.streams):
            origin = race_center_sets(chain, budget.part(CHOOSING_SHARE), scalarization, origin)
        else:
            shunned = tried if chain.rng.random() < RIVAL_SHARE else None
            centers = _rival(chain, budget.part(CHOOSING_SHARE), scalarization, origin, shunned)
    chain.start(scalarization, origin, centers)
    if centers is not None:
        # Center moves would undo the change before routes have adapted to it.
        chain.start(scalarization, chain.run(budget.part(ADAPTING_SHARE), ADAPTING_LEVEL, locked=True))
    chain.run(budget.part(1.0), START_LEVEL)


def _rival(
    chain: AnnealingChain,
    budget: SearchBudget,
    scalarization: Scalarization,
    origin: Solution,
    tried: Set[bytes] | None,
) -> Centers | None:
    """The best-ranked set that is clearly better than the plan's own, or untried and not clearly worse."""
    instance, objective = chain.instance, scalarization.objective(origin)
    chain.start(scalarization, origin)
    ranking = {
        set_key(instance, each.is_open): each for each in rank_center_sets(chain, budget, origin.is_open)
    }
    own = ranking.pop(set_key(instance, origin.is_open)).estimate
    bar = own + objective * (-CLEAR_GAIN if tried is None else ESTIMATE_ERROR)
    untried = (each for key, each in ranking.items() if key not in (tried or ()))
    return next((each.is_open for each in untried if each.estimate < bar), None)
