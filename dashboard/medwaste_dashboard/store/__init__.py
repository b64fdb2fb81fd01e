"""Saved work: scenarios with their edits, runs, picks and notes, in one SQLite file."""

from medwaste_dashboard.store.errors import DamagedStoreError, StoreError
from medwaste_dashboard.store.records import SavedRun, SavedScenario
from medwaste_dashboard.store.store import ConflictError, Store

__all__ = ["ConflictError", "DamagedStoreError", "SavedRun", "SavedScenario", "Store", "StoreError"]
