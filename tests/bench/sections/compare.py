"""The paper's whole study beside one of its builds, and what the error criterion gains"""

import os

from harness import ROOT

QUADS = "dems/sthelens_post_30m.dem", "dems/tampa_30m_ft.dem"


def time_study(bench, dem):
    study, build = bench.fastest(
        lambda: bench.tinsmith("compare", dem, "--out", "study", "--overwrite").seconds,
        lambda: bench.tinsmith("build", dem, "tin.shp", "--overwrite", "--select", "vip",
                               "--vertices", "3%", "--criterion", "abn", "--order", 3).seconds)
    bench.row(f"276 rows, {dem.name}", study, "s", peer=("one build", build), at_most=20)


def score_error_criterion(bench, dem):
    (rank,) = bench.tinsmith("compare", dem, "--out", "study", "--overwrite", "--json", "--select",
                             "greedy", "--vertices", "3%", "--criterion", "error", "--solver",
                             "lop", "--order", 3).json["ranking"]
    bench.row("  RMSE of error at order 3, on greedy's 3%", rank["rmse"], rank["z_unit"],
              peer=("Delaunay", rank["delaunay_rmse"]), at_most=0.925)  # about 8%


def run(bench):
    sample = ROOT / "sample_dems" / "jacksboro_utm.dem"
    for dem in map(bench.data, QUADS) if os.environ.get("TINSMITH_DATA") else [sample]:
        time_study(bench, dem)
        score_error_criterion(bench, dem)
