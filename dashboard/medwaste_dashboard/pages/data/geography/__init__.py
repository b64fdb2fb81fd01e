"""The tab for roads, population and the user's own distances."""
