from tiny_plans import TOWN_ROUTES, front_of, priced, tiny

from medwaste.analysis.what_if.effect import Effect


def test_losing_the_cheapest_plan_is_told_only_where_the_picked_one_hides_it():
    safe, cheap = priced(tiny()), priced(tiny(), TOWN_ROUTES, "SRX")
    both = front_of(tiny(), cheap, safe)
    effect = Effect(both, front_of(tiny(), safe))
    told = effect.on_the_cheapest(safe.risk)
    assert told.startswith("The cheapest plan is") and "dearer" in told
    assert effect.on_the_cheapest(cheap.risk) == Effect(both, both).on_the_cheapest(safe.risk) == ""
