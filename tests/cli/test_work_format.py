"""Version 1 of the work folder's format, read by code that shares nothing with the product's.

If a layout here must change, raise TIN_STORE_VERSION.
"""

import shutil
import struct
import zlib

import meshes
import numpy as np
import pytest

JOB = ("build", "dem.tif", "tin.ply", "--tile", 16, "--work", "new/tiles")
OUTLINE, SEAM = 0xc0000000, 0xe0000001
SUMS = np.dtype([
    ("vertices", "<u8"), ("slivers", "<u8"), ("seam_digest", "<u8"), ("cells", "<u8"),
    ("errors", "<f8"), ("absolutes", "<f8"), ("squares", "<f8"), ("max", "<f8"),
    ("shaped", "<u8"), ("aspects", "<f8"), ("aspect_max", "<f8"), ("before", "<f8"),
    ("after", "<f8"), ("flips", "<u8"), ("order", "<u8"), ("not_type_o", "<u8")])


class Record:
    def __init__(self, path):
        self.data = path.read_bytes()
        header = struct.unpack_from("<8sII", self.data)
        assert header == (b"TINTILE\n", 1, zlib.crc32(self.data[16:]))
        self.at = 32

    def take(self, kind, count=None):
        items = np.frombuffer(self.data, kind, 1 if count is None else int(count), self.at)
        self.at += items.nbytes
        return items[0] if count is None else items

    def take_list(self, kind):
        return self.take(kind, self.take("<u8"))

    @property
    def is_at_end(self):
        return self.at == len(self.data)


@pytest.fixture(autouse=True)
def heights(write_raster, hills):
    """Two tiles side by side."""
    heights = hills(33, 17).astype(np.float32)
    write_raster(heights)
    return heights


@pytest.fixture
def folder(tmp_path):
    return tmp_path / "new" / "tiles"


@pytest.mark.parametrize("options, passes", [
    ("--max-error 1", "survey mesh"), ("--rmse 0.3", "survey trial rmse1 mesh"),
    ("--vertices 150 --breaklines line.csv", "census survey trial budget1 mesh")])
def test_files_are_named_by_pass_and_tile(tinsmith, tmp_path, folder, options, passes):
    (tmp_path / "line.csv").write_text('id,WKT\n1,"LINESTRING(500020 4999900,500300 4999950)"')
    tinsmith(*JOB, *options.split())
    assert {path.name for path in folder.iterdir()} == {
        f"{name}-{column}-0.tile" for name in passes.split() for column in (0, 1)}


def test_a_mesh_record(tinsmith, tmp_path, folder):
    report = tinsmith.report(*JOB, "--vertices", 150, "--criterion", "abn", "--objective", "sum",
                             "--checkpoints", 5)
    shape, sums, checkpoints = set(), [], []
    for column in 0, 1:
        record = Record(folder / f"mesh-{column}-0.tile")
        vertices = record.take_list("<3f8")
        corners = record.take_list("<3u4")
        links = record.take("<u4", corners.size)
        sums.append(record.take(SUMS))
        bins = record.take_list("<2u4")
        checkpoints += record.take_list("<u8,<f8").tolist()
        assert record.is_at_end and bins[:, 1].sum() == sums[-1]["cells"]
        shape |= meshes.Mesh(vertices * (10, 10, 1) + (500005, 4999835, 0), corners).shape

        edges = list(zip(corners.ravel(), np.roll(corners, -1, axis=1).ravel()))
        for (start, end), link in zip(edges, links):
            if (end, start) in edges:
                assert link == edges.index((end, start))
            else:
                assert link == (SEAM if vertices[start, 0] == vertices[end, 0] == 16 else OUTLINE)
    assert shape == meshes.read_ply(tmp_path / "tin.ply")[0].shape

    sums, tin, error = np.array(sums), report["tin"], report["error"]
    cells = error["cells"]
    totals = {"vertices": tin["vertices"], "slivers": tin["slivers"], "seam_digest": 0,
              "cells": cells, "errors": cells * error["bias"], "absolutes": cells * error["mae"],
              "squares": cells * error["rmse"] ** 2, "shaped": tin["triangles"],
              "aspects": tin["triangles"] * tin["aspect_mean"], "flips": tin["flips"],
              "before": report["criterion"]["before"], "after": report["criterion"]["after"],
              "not_type_o": 0}
    assert {name: sums[name].sum() for name in totals} == pytest.approx(totals)
    largest = {"max": error["max"], "aspect_max": tin["aspect_max"], "order": tin["order"]}
    assert {name: sums[name].max() for name in largest} == pytest.approx(largest)
    assert np.mean([abs(error) for _, error in sorted(checkpoints)[:5]]) == pytest.approx(
        report["checkpoints"]["mae"])


def test_a_survey_record(tinsmith, folder, heights, write_raster):
    heights[8, 8] = -9999
    write_raster(heights)
    (warning,) = tinsmith.report(*JOB, "--max-error", 1)["warnings"]
    record = Record(folder / "survey-0-0.tile")
    valid = heights[:, :17][heights[:, :17] != -9999]
    assert record.take("<2u8").tolist() == [288, 288]  # valid, and kept by a clip
    assert record.take("<3f8").tolist() == [valid.min(), valid.max(), 254]
    south, east, north, west = (record.take_list("<f8,<f8,<u8").tolist() for _ in range(4))
    assert east == [(0, heights[16, 16], 1), (16, heights[0, 16], 0)]
    assert south == north == west == []
    assert b"dem.tif" + record.take_list("u1").tobytes() == warning.encode() + b"\0"
    assert record.is_at_end


def test_a_trial_record(tinsmith, folder):
    tinsmith(*JOB, "--vertices", 150)
    record = Record(folder / "trial-0-0.tile")
    cells, fixed, seam_squares, room, count = record.take("<u8,<u8,<f8,<f8,<u8")
    added, squares, worst = record.take("<3f8", 12)[:count].T
    assert record.is_at_end and (cells, fixed, room) == (289, 4, 289)
    assert 0 < seam_squares < squares[0] and added[0] == 0 < added[-1]
    assert (worst ** 2 < squares).all() and (squares < 289 * worst ** 2).all()


def test_a_tally_record(tinsmith, folder):
    tinsmith(*JOB, "--vertices", 150, "--select", "vip")
    record = Record(folder / "tally1-0-0.tile")
    corners, samples = record.take("<2u8")
    assert corners == 4 < samples
    assert corners + samples + record.take_list("<2u4")[:, 1].sum() == 289 and record.is_at_end


def test_a_tile_from_another_job_or_release_is_made_again(tinsmith, root, folder):
    folder.mkdir(parents=True)
    shutil.copy(root / "tests" / "reference" / "mesh-1-0.tile", folder)
    assert tinsmith.report(*JOB, "--max-error", 1)["tiles"]["replaced"] == 1
