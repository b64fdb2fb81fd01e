"""Shapefiles, GeoPackages and KML as sheets, through GDAL.

GDAL follows references in a file to other files and to servers. So it is given bytes and never a path, those
bytes are first checked or stripped of references, and it runs with the one driver that they need.
"""
