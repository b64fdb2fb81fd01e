"""Writing files so that a failure, a kill or a second program loses nothing."""
