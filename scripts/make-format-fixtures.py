"""Writes test/fixtures/formats/trees*, the same made-up points in each format, without using akme.

Needs Debian's gdal-bin, python3-openpyxl and zip, and `npm install --no-save @duckdb/node-api`.
"""
import csv
import datetime
import json
import random
import struct
import subprocess
from pathlib import Path

import openpyxl

FOLDER = Path(__file__).resolve().parent.parent / "test/fixtures/formats"
for old in FOLDER.glob("trees*"):
    old.unlink()


def run(*command):
    subprocess.run(command, cwd=FOLDER, check=True)


random.seed(1)
HEADER = ["kind", "day", "tag", "lon", "lat"]
ROWS = [
    [
        ["Föhre", "oak"][i % 2],
        datetime.date(2021, 1, 25) + datetime.timedelta(i // 3),
        9007199254740992 + i,
        round(random.gauss(10 + 0.02 * (i % 2), 0.03), 5),
        round(random.gauss(50, 0.02), 5),
    ]
    for i in range(30)
]
with open(FOLDER / "trees.csv", "w", encoding="utf-8", newline="") as file:
    csv.writer(file, lineterminator="\n").writerows([HEADER, *ROWS])


def ogr(name, *options, srs=("-a_srs", "EPSG:4326")):
    opening = ["X_POSSIBLE_NAMES=lon", "Y_POSSIBLE_NAMES=lat", "KEEP_GEOM_COLUMNS=NO", "AUTODETECT_TYPE=YES"]
    run("ogr2ogr", name, "trees.csv", *srs, *options, *[word for item in opening for word in ("-oo", item)])


UTM = ("-s_srs", "EPSG:4326", "-t_srs", "EPSG:32632")
ogr("trees.shp", "-lco", "ENCODING=CP1252")
ogr("trees-utm.shp.zip", "-nlt", "MULTIPOINT", "-dim", "XYZ", "-lco", "ENCODING=UTF-8", srs=UTM)
ogr("trees-utm.csv", "-lco", "GEOMETRY=AS_XY", srs=UTM)
ogr("trees.gpx", "-dsco", "GPX_USE_EXTENSIONS=YES", "-mapFieldType", "All=String")
ogr("trees.kml", "-f", "KML", "-mapFieldType", "All=String")
ogr("trees.kmz", "-f", "LIBKML", "-mapFieldType", "All=String")
ogr("trees.fgb")
ogr("trees.ods")
ogr("trees.gpkg", "-nln", "trees", "-nlt", "POINT", "-lco", "SPATIAL_INDEX=NO")
ogr("trees-layers.gpkg", "-nln", "degrees", "-lco", "SPATIAL_INDEX=NO")
ogr("trees-layers.gpkg", "-update", "-nln", "metres", "-lco", "SPATIAL_INDEX=NO", srs=UTM)
run("gzip", "-9n", "trees-layers.gpkg")
run("zip", "-q", "trees.shp.zip", "trees.shp", "trees.shx", "trees.dbf", "trees.prj", "trees.cpg")
run("zip", "-q", "-fz", "trees-zip64.zip", "trees.csv")
run("zip", "-q", "-0", "trees-two.zip", "trees.csv", "trees-utm.csv")
run("zip", "-q", "-P", "secret", "trees-locked.zip", "trees.csv")

for name, epoch in [("trees.xlsx", None), ("trees-1904.xlsx", openpyxl.utils.datetime.CALENDAR_MAC_1904)]:
    book = openpyxl.Workbook()
    sheet = book.active
    if epoch:
        book.epoch = epoch
        sheet.title = "About"
        sheet.append(["Made-up trees"])
        sheet = book.create_sheet("Trees")
    for row in [["Survey of trees, 2021"], [], HEADER, *[[a, b, str(c), x, y] for a, b, c, x, y in ROWS]]:
        sheet.append(row)
    book.save(FOLDER / name)


def geo(**column):
    described = {"version": "1.1.0", "primary_column": "geometry", "columns": {"geometry": column}}
    return f", KV_METADATA {{geo: '{json.dumps(described)}'}}"


def copy(query, name, options=""):
    return f"COPY ({query}) TO '{name}.parquet' (FORMAT parquet{options});"


with open(FOLDER / "trees-utm.csv", encoding="utf-8") as file:
    blobs = [struct.pack("<BIdd", 1, 1, float(row["X"]), float(row["Y"])).hex() for row in csv.DictReader(file)]
PROJJSON = {"type": "ProjectedCRS", "name": "WGS 84 / UTM zone 32N", "id": {"authority": "EPSG", "code": 32632}}
SQL = [
    "CREATE TABLE t AS FROM 'trees.csv';",
    *[copy("FROM t", f"trees-{codec}", f", COMPRESSION {codec}") for codec in ["snappy", "gzip", "zstd", "brotli", "lz4"]],
    copy("SELECT kind, day, tag::DECIMAL(30, 0) AS tag, {lon: lon, lat: lat} AS place FROM t", "trees-nested"),
    copy("SELECT kind, day, tag, format('POINT ({} {})', lon, lat)::GEOMETRY AS geometry FROM t", "trees-geo"),
    copy("SELECT kind, day, tag, {x: lon, y: lat} AS geometry FROM t", "trees-geoarrow", geo(encoding="point")),
    copy(f"SELECT unhex(unnest({blobs})) AS geometry", "trees-utm", geo(encoding="WKB", crs=PROJJSON)),
    copy(
        "SELECT i % 7 AS x, i // 2048 AS y, CASE WHEN i >= 2048 THEN md5(i::TEXT) END AS noise FROM range(6144) r(i)",
        "trees-groups",
        ", ROW_GROUP_SIZE 2048, COMPRESSION zstd",
    ),
    copy("SELECT 1 AS x, 2 AS y FROM range(20000000)", "trees-huge-group", ", ROW_GROUP_SIZE 20000000, COMPRESSION zstd"),
]
PROGRAM = """const { DuckDBInstance } = require("@duckdb/node-api");
DuckDBInstance.create().then((database) => database.connect()).then((link) => link.run(process.argv[1]));"""
run("node", "-e", PROGRAM, "\n".join(SQL))
