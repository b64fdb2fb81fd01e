"""Reading a list: its header, its figures and the words that name its columns."""
