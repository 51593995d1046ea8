"""Writes the least SDTS raster transfer, a format that GDAL reads but cannot write."""

UNIT_END, FIELD_END = b"\x1f", b"\x1e"


def record(kind, fields):
    """An ISO 8211 record: a leader, a directory, and the fields."""
    directory = area = b""
    for tag, data in fields.items():
        directory += b"%s%04d%04d" % (tag.encode(), len(data) + 1, len(area))
        area += data + FIELD_END
    start = 24 + len(directory) + 1
    return b"%05d%s%05d   4404" % (start + len(area), kind, start) + directory + FIELD_END + area


def describe(tag, values):
    if isinstance(values, bytes):
        return UNIT_END.join([b"2600;&" + tag.encode(), b"*ELEVATION", b"(B(16))"])
    formats = ",".join({str: "A", int: "I", float: "R"}[type(value)] for value in values.values())
    return f"1600;&{tag}\x1f{'!'.join(values)}\x1f({formats})".encode()


def module(rows):
    """Each row maps a field's tag to its subfields, or to the bytes of its cells."""
    return record(b"2L   06", {tag: describe(tag, rows[0][tag]) for tag in rows[0]}) + b"".join(
        record(b" D     ", {
            tag: values if isinstance(values, bytes)
            else UNIT_END.join(str(value).encode() for value in values.values())
            for tag, values in row.items()}) for row in rows)


def transfer(heights, west, north, step):
    """The files of a DEM in WGS 84 / UTM zone 10N, by name. Nodata is -32766."""
    def single(tag, **values):
        return {tag: {"MODN": tag, "RCID": 1, **values}}

    modules = {
        "IREF": [single("IREF", XLBL="Easting", YLBL="Northing", HFMT="R", SFAX=1.0, SFAY=1.0,
                        XORG=0.0, YORG=0.0, XHRS=float(step), YHRS=float(step))],
        "XREF": [single("XREF", RSNM="UTM", HDAT="WGE", ZONE=10)],
        "LDEF": [single("LDEF", CMNM="CEL0", NROW=heights.shape[0], NCOL=heights.shape[1], SORI=1,
                        SOCI=1, INTR="TL")],
        "RSDF": [{**single("RSDF", OBRP="G2", SCOR="TL"), "LYID": {"MODN": "LDEF", "RCID": 1},
                  "SADR": {"X": float(west), "Y": float(north)}}],
        "DDSH": [single("DDSH", NAME="CEL0", ATLB="ELEVATION", FMT="BI16", UNIT="METERS")],
        "CEL0": [{**single("CELL", ROWI=number, COLI=1), "CVLS": row.astype(">i2").tobytes()}
                 for number, row in enumerate(heights, 1)],
    }
    modules["CATD"] = [single("CATD", NAME=name, TYPE="Cell" if name == "CEL0" else "Other",
                              FILE=f"0001{name}.DDF", EXTR="N") for name in modules]
    return {f"0001{name}.DDF": module(rows) for name, rows in modules.items()}
