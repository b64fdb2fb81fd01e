"""What commands say of legs that are not on roads."""

from typing import TYPE_CHECKING

from medwaste.cli.output import complain

if TYPE_CHECKING:
    from medwaste.scenario.model import Scenario


def note_straight_legs(scenario: "Scenario") -> None:
    """Say that all or some legs are straight lines, and how to mend it."""
    from medwaste.network.straight_legs import straight_legs

    found = straight_legs(scenario)
    if found.summary:
        complain(f"Note: {found.summary} `medwaste roads` puts them on real roads.")
