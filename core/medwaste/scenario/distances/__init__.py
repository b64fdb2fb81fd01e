"""The user's own distances and times: reading them in their usual forms, and checking them."""
