"""`medwaste coast`."""

from medwaste.cli.options import ScenarioPath, load
from medwaste.cli.output import say
from medwaste.cli.saving import Copy, check_target, save_changed
from medwaste.errors import InputError


def coast(scenario: ScenarioPath, out: Copy = None) -> None:
    """Make legs that have no road go round open water, and write them into the table legs."""
    from medwaste.making import edit
    from medwaste.network.straight_legs import straight_legs
    from medwaste.network.water.rows import with_water_rows

    loaded = load(scenario)
    if loaded.planar:
        raise InputError("Coasts need lat and lon, and this scenario is planar (x and y).")
    check_target(scenario, out)
    changed = with_water_rows(edit(loaded, "settings", open_water="around"))
    for line in straight_legs(changed).water or ["No leg crosses open water."]:
        say(line)
    if out is not None or changed.fingerprint != loaded.fingerprint:
        is_on = loaded.settings.open_water == "around"
        save_changed(changed, ("legs",) if is_on else ("settings", "legs"), scenario, out)
