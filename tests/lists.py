"""Lists of places, all invented, and the short way to import one."""

from medwaste.importer.lists.listing import read_listing
from medwaste.importer.rows.selection import Choices
from medwaste.importer.tables.facilities import import_facilities

HOSPITALS = """id,name,province,status,lat,lon,beds
007,Hôpital Éloi,MI,open,45.4642,9.1903,400
H2,Klinik Müller,MB,open,45.5845,9.2744,80
H3,Ospedale Niño,LO,closed,45.3138,9.5018,-999
H4,San Carlo,PV,open,45.1847,9.1582,40
"""
PLANTS = """Plant name;Type;Latitude;Longitude;Capacity (t/day);Status
Nord;Inceneritore;45,6012;9,3045;12,5;active
Sud;Autoclave;45,2012;9,1045;;active
Cava;Discarica;45,3312;9,4045;40;closed
Roma;Discarica;41,9012;12,4045;40;active
"""


def listing(content, name="list.csv", **options):
    return read_listing(name, content if isinstance(content, bytes) else content.encode(), **options)


def imported(content, rates=None, **choices):
    return import_facilities(listing(content), Choices(**choices), rates)


def told(problems):
    return "\n".join(map(str, problems))
