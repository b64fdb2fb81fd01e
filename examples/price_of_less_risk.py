"""What does less risk cost? Solve a sample, and list the cheapest plan for each cut in risk."""

import medwaste

front = medwaste.solve(medwaste.load_sample("city"), iterations=20_000)
cheapest = front[0]
for cut in (0, 10, 25, 50):
    within = [priced for priced in front if priced.risk <= cheapest.risk * (1 - cut / 100)]
    if within:
        extra, centers = within[0].cost / cheapest.cost - 1, len(within[0].plan.open_centers)
        print(f"{cut}% less risk costs {extra:.1%} more, with {centers} centers open")
