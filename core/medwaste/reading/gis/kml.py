"""KML, as Google Earth, Google My Maps and GIS programs write it."""

import html
import re
from xml.etree.ElementTree import Element, ParseError, SubElement, fromstring, tostring

from medwaste.reading.decoding import decode
from medwaste.reading.gis.gdal import Field, Layer, read_datasets, refusal
from medwaste.reading.limits import MAX_CELLS
from medwaste.reading.sheet import check_count, check_size

FOLDER = "folder"
"""The column that names each placemark's folder."""

_ROOT = re.compile(
    r"(?s)\s*(?:<\?.*?\?>\s*|<!--.*?-->\s*|<!DOCTYPE[^\[>]*(?:\[.*?\])?\s*>\s*)*+<(?:\w+:)?kml\b"
)
_GEOMETRY = frozenset(
    "Point LineString LinearRing Polygon MultiGeometry outerBoundaryIs innerBoundaryIs coordinates".split()  # noqa: SIM905
)
_TABLE_ROW = re.compile(
    r"(?is)<tr\b[^<>]*>\s*<t[dh]\b[^<>]*>([^<]*)</t[dh]>\s*<td\b[^<>]*>([^<]*)</td>\s*</tr>"
)
_DEEPEST = 100


def is_kml(data: bytes) -> bool:
    return bool(_ROOT.match(data[:5000].replace(b"\0", b"").decode("ascii", "ignore")))


def kml_layer(name: str, title: str, data: bytes, encoding: str | None) -> Layer:
    """All placemarks as one layer.

    GDAL gets their geometries alone, and so no link to follow. It would also drop attributes whose schema is
    missing, and knows nothing of those that ArcGIS writes as a table in the description.
    """
    declared = re.match(rb"""\s*<\?xml[^>]*encoding=["']((?!utf)[\w-]+)""", data, re.I)
    text, notes = decode(name, data, encoding or (declared[1].decode() if declared else None))
    check_count(name, text.count("<"), MAX_CELLS // 3, "tags")
    root = _parsed(name, text)
    placemarks = _placemarks(name, root, "", 0)
    if root.find(".//{*}NetworkLink") is not None:
        advice = "in Google Earth, save the linked places themselves; in My Maps, export without the link"
        if not placemarks:
            raise refusal(name, f"it only links to other files, which are not opened; {advice}")
        notes += ("its links to other files are not opened",)
    records = [_attributes(placemark) | {FOLDER: folder} for folder, placemark in placemarks]
    headers = list(dict.fromkeys(key for record in records for key, cell in record.items() if cell))
    check_size(name, len(records), len(headers))
    fields = [Field(header, [record.get(header, "") for record in records]) for header in headers]
    shapes = _shapes(name, [placemark for _, placemark in placemarks]) if placemarks else []
    return Layer(title, "EPSG:4326", fields, shapes, notes)


def _parsed(name: str, text: str) -> Element:
    if "<!ENTITY" in text:
        raise refusal(name, "it declares entities, which KML does not have; save it again from Google Earth")
    # Google Earth puts up with a bare & and with a prefix that is not declared, so both are common.
    text = re.sub(r"(?s)(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\w+);)", _escaped, text)
    text = re.sub(r"""(?<=<)(/?)\w+:(?=\w)|\sxsi:schemaLocation=("[^"]*"|'[^']*')""", r"\1", text)
    try:
        return fromstring(text.lstrip())
    except ParseError as error:
        raise refusal(name, f"its KML is damaged or incomplete, in line {error.position[0]}") from None


def _escaped(found: re.Match[str]) -> str:
    return found[1] or "&amp;"


def _tag(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _placemarks(name: str, parent: Element, folder: str, depth: int) -> list[tuple[str, Element]]:
    if depth > _DEEPEST:
        raise refusal(name, f"its folders are nested more than {_DEEPEST} deep")
    found = []
    for child in parent:
        if _tag(child) == "Placemark":
            found.append((folder, child))
        elif _tag(child) in ("Folder", "Document"):
            own = child.findtext("{*}name", "").strip() if depth or _tag(child) == "Folder" else ""
            found += _placemarks(name, child, own or folder, depth + 1)
    return found


def _attributes(placemark: Element) -> dict[str, str]:
    record = {tag: placemark.findtext(f"{{*}}{tag}", "") for tag in ("name", "address", "description")}
    if rows := _TABLE_ROW.findall(record["description"]):
        record["description"] = ""
    pairs = [(html.unescape(key), html.unescape(cell).replace("<Null>", "")) for key, cell in rows]
    for item in placemark.iterfind("{*}ExtendedData//*[@name]"):
        pairs.append((item.get("name", ""), item.findtext("{*}value", item.text or "")))
    return record | {key.strip(): cell for key, cell in pairs if key.strip() and cell.strip()}


def _shapes(name: str, placemarks: list[Element]) -> list[bytes | None]:
    root = Element("kml", xmlns="http://www.opengis.net/kml/2.2")
    document = SubElement(root, "Document")
    for index, placemark in enumerate(placemarks):
        bare = SubElement(document, "Placemark")
        SubElement(bare, "name").text = str(index)
        _copy_geometry(placemark, bare, 0)
    shapes: dict[str, bytes | None] = {}
    for layer in read_datasets(name, "LIBKML", [tostring(root, xml_declaration=True, encoding="utf-8")])[0]:
        numbers = next(field.cells for field in layer.fields if field.header == "Name")
        shapes |= zip(numbers, layer.shapes, strict=True)
    return [shapes.get(str(index)) for index in range(len(placemarks))]


def _copy_geometry(source: Element, target: Element, depth: int) -> None:
    for child in source:
        if _tag(child) in _GEOMETRY and depth < _DEEPEST:
            copy = SubElement(target, _tag(child))
            copy.text = child.text if _tag(child) == "coordinates" else None
            _copy_geometry(child, copy, depth + 1)
