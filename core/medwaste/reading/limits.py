"""The size limits of all input, set well above what planners bring."""

MEGABYTE = 1024 * 1024

MAX_FILE_MB = 200
"""One uploaded or opened file."""

MAX_UNPACKED_MB = 500
"""Everything in a zip, a workbook or a scenario's folder, once unpacked."""

MAX_FILES = 500
"""The files in a zip or a folder, or the sheets of a workbook."""

MAX_LAYER_FILES = 30
"""The GeoPackages and KML files in a zip."""

MAX_ROWS = 5_000_000
MAX_COLUMNS = 1_000
MAX_CELLS = 30_000_000
"""Rows times columns, of one table."""

MAX_PLACES = 50_000
"""Facilities, centers and depots in a scenario. Far fewer can be solved at once."""

MAX_PLANNED_PLACES = 10_000
"""In a scenario whose legs are measured, which takes memory for each pair of places."""

MAX_ROUTED_PLACES = 2_000
"""In a scenario that is put on roads, which gives `legs` a row for each pair of places."""

MAX_DAYS = 14
MAX_WASTE_TYPES = 50

MAX_NUMBER = 1e15
"""Any figure. Products of figures then stay finite."""

MAX_PIXELS = 2_000_000_000
MAX_PIXELS_ACROSS = 500_000
"""Of the part of a GeoTIFF that lies around the places."""

MAX_WORKBOOK_SECONDS = 180
MAX_WORKBOOK_MEMORY_MB = 3_000
"""For the process that reads a workbook or a GIS file.

Windows and macOS do not enforce the memory limit.
"""
