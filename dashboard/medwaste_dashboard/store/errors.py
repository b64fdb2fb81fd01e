"""Faults of the saved work."""

from medwaste.errors import MedwasteError


class StoreError(MedwasteError):
    """Saved work could not be read or written. What was saved before is as it was."""


class DamagedStoreError(StoreError):
    """The file of saved work cannot be read, and needs `transfer.recover`."""

    def __init__(self, cause: object) -> None:
        super().__init__(f"The file of saved work is damaged ({cause}).")
