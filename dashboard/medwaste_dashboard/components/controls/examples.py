"""What an empty field shows of how to write a value that is no number."""

from medwaste.scenario.column import Kind

EXAMPLES: dict[Kind, str] = {"time": "Such as 8:00 or 5pm", "days": "Such as Mon Wed Fri"}
