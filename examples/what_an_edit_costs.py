"""What if all stores were a tenth smaller? Repair the chosen plan, then see what replanning would gain."""

import medwaste

scenario = medwaste.load_sample("city")
front = medwaste.solve(scenario, iterations=10_000, max_plans=10)
number = medwaste.choose(front, budget=1.05 * front[0].cost)

facilities = scenario.tables["facilities"]
smaller = facilities.assign(storage_kg=0.9 * facilities["storage_kg"].astype(float))
changed = medwaste.make_scenario(**{**scenario.tables, "facilities": smaller})

answer = medwaste.what_if(front, changed, number)
print(answer.sentence())
print("To be told of other days:", *answer.repair.changes.facilities)
print(medwaste.stress(answer.repair.front).sentence())
