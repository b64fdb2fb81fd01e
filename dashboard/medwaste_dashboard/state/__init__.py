"""What the pages work on: the open scenario, its studies, and what all browser tabs share."""
