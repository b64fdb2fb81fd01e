"""What if the busiest center closed? Edit a scenario, and go on from the plan that is known."""

import medwaste

scenario = medwaste.load_sample("city")
before = medwaste.solve(scenario, iterations=10_000, objective="cost")
centers = medwaste.result_tables(before)["open_centers"]
busiest = centers.loc[centers["kg"].idxmax()]

closed = medwaste.edit(scenario, "centers", busiest["id"], status="closed")
after = medwaste.solve(closed, iterations=10_000, objective="cost", start=before)
print(f"Without {busiest['name']}, the cheapest plan costs {after[0].cost:,.0f}, not {before[0].cost:,.0f}")
