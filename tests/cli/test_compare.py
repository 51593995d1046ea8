"""tinsmith compare: its rows, its lists, its ranking and its files. test_html.py has its page."""

import csv
import itertools
import json
import math
import resource
import signal
import subprocess

import numpy as np
import pytest

FILES = ["report.html", "results.csv", "results.json"]
COLUMNS = ("input,select,vertices,criterion,objective,solver,max_order,final_order,value,rmse,"
           "checkpoint_rmse,aspect_mean,flips,seconds").split(",")
ONE_METHOD = ("--criterion", "abn", "--solver", "lop", "--order", 3)


@pytest.fixture
def dem(write_raster, hills):
    return write_raster(hills(120, 100)).name


@pytest.fixture
def survey(tmp_path):
    """Scattered points on a rough surface, as survey.csv."""
    x, y = np.random.default_rng(1).uniform(0, 1000, (2, 1500))
    points = np.column_stack([x, y, 40 * np.sin(x / 90) * np.cos(y / 60) + 5 * np.sin(y / 11)])
    np.savetxt(tmp_path / "survey.csv", points, delimiter=",", header="x,y,z", comments="")
    return points


@pytest.fixture
def compare(tinsmith):
    """Runs a comparison into study/, and returns its report."""
    return lambda *arguments: tinsmith.report("compare", *arguments, "--out", "study",
                                              "--overwrite")


def read_csv(path):
    with open(path, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def column(report, key):
    """A column's values, without repeats."""
    return list(dict.fromkeys(row[key] for row in report["results"]))


def method_options(row):
    keys = {"select": "select", "criterion": "criterion", "objective": "objective",
            "solver": "solver", "order": "max_order"}
    return [word for option, key in keys.items() if row[key] is not None
            for word in (f"--{option}", row[key])]


def assert_row_is_built(tinsmith, row, *options):
    built = tinsmith.report("build", row["input"], "tin.ply", "--overwrite", *method_options(row),
                            *options)
    error, checkpoints, criterion = (built[key] or {}
                                     for key in ("error", "checkpoints", "criterion"))
    expected = {
        **{key: built["tin"][key]
           for key in ("vertices", "triangles", "aspect_mean", "aspect_max")},
        "final_order": built["tin"]["order"], "flips": built["tin"]["flips"] or 0,
        "delaunay_value": criterion.get("before"), "value": criterion.get("after"),
        "rmse": error.get("rmse"), "max_error": error.get("max"),
        "checkpoint_rmse": checkpoints.get("rmse")}
    assert {key: row[key] for key in expected} == expected


def test_the_default_is_the_papers_protocol(tinsmith, tmp_path, sample_dem):
    printed = tinsmith("compare", sample_dem, "--out", "new/study").stdout
    folder = tmp_path / "new" / "study"
    assert sorted(path.name for path in folder.iterdir()) == FILES
    report = json.loads((folder / "results.json").read_text())
    rows = report["results"]

    methods = [*itertools.product(("lop", "lop-inc"), [*range(21), "inf"]),
               ("exact", 1), ("exact-kls", 1)]
    assert [(row["target_percent"], row["criterion"], (row["solver"], row["max_order"]))
            for row in rows] == list(itertools.product((1, 3), ("abn", "jnd", "wabn"), methods))
    assert len(rows) == 276
    for key, value in ("select", "vip"), ("objective", "max"), ("checkpoints", 900), (
            "boundary_buffer", 5):
        assert column(report, key) == [value]
    assert "276 rows" in printed and len(printed.splitlines()) < 20

    table = read_csv(folder / "results.csv")
    assert list(table[0])[:len(COLUMNS)] == COLUMNS
    for line, row in zip(table, rows, strict=True):
        assert row == {key: text if isinstance(row[key], str) else json.loads(text or "null")
                       for key, text in line.items()}

    for _, group in itertools.groupby(rows, lambda row: (row["study"], row["criterion"])):
        trial = {(row["solver"], row["max_order"]): row for row in group}
        values = {method: row["value"] for method, row in trial.items()}
        assert values["exact", 1] == values["exact-kls", 1] <= values["lop", 1] <= values["lop", 0]
        assert trial["exact", 1]["flips"] < trial["exact-kls", 1]["flips"]
        rising = [values["lop-inc", order] for order in [*range(21), "inf"]]
        assert rising == sorted(rising, reverse=True)
        assert all(row["final_order"] <= float(row["max_order"]) for row in trial.values())
    assert any(row["value"] < row["delaunay_value"] for row in rows)


@pytest.mark.parametrize("lists, shared, count", [
    ("--criterion abn,wabn --order 1,inf", "--vertices 3%", 12),
    ("--criterion none,type-o,plc,error --objective max,sum --solver lop-inc --order 2",
     "--vertices 300 --seed 7 --checkpoints 50", 6),
    ("--select greedy,refine --criterion dlp --objective sum --solver lop --order 4",
     "--max-error 3ft", 2),
    ("--select vip,greedy --criterion dfp --solver exact",
     "--vertices 500 --boundary-buffer 20 --delaunay watson", 2),
])
def test_rows_equal_what_build_gives(tinsmith, compare, dem, lists, shared, count):
    rows = compare(dem, *lists.split(), *shared.split())["results"]
    assert len(rows) == count
    assert any(row["flips"] > 0 for row in rows)
    for row in rows:
        assert_row_is_built(tinsmith, row, *shared.split())


def test_rows_keep_breaklines_clip_and_surveyed_checkpoints(tinsmith, tmp_path, compare, dem):
    def write_geometry(name, kind, coordinates):
        (tmp_path / name).write_text(json.dumps({
            "type": "FeatureCollection",
            "crs": {"type": "name", "properties": {"name": "EPSG:32610"}},
            "features": [{"type": "Feature", "properties": {},
                          "geometry": {"type": kind, "coordinates": coordinates}}]}))

    write_geometry("line.geojson", "LineString", [[500200, 4999200], [500900, 4999700]])
    write_geometry("area.geojson", "Polygon", [
        [[500050, 4999100], [501100, 4999150], [500700, 4999950], [500050, 4999100]]])
    (tmp_path / "marks.csv").write_text("x,y,z\n500600,4999400,500\n500700,4999300,510\n")
    shared = ("--vertices", 400, "--breaklines", "line.geojson", "--clip", "area.geojson",
              "--checkpoints", "marks.csv")
    (row,) = compare(dem, "--criterion", "error", "--solver", "lop", "--order", 3,
                     *shared)["results"]
    assert row["checkpoints"] == 2 and row["flips"] > 0
    assert_row_is_built(tinsmith, row, *shared)


def test_results_do_not_depend_on_the_threads(compare, dem):
    def results(threads):
        report = compare(dem, "--criterion", "jnd,error", "--order", "1,inf", "--threads", threads)
        return [{**row, "seconds": 0} for row in report["results"]]

    assert results(1) == results(4)


@pytest.mark.parametrize("option, text, key, values", [
    ("--order", "0-2, 7 ,inf,1", "max_order", [0, 1, 2, 7, "inf"]),
    ("--order", "0-10:4", "max_order", [0, 4, 8]),
    ("--vertices", "200-400:100,5%", "vertices", [200, 300, 400, 600]),
    ("--vertices", "2-3%:0.5", "vertices", [240, 300, 360]),
    ("--max-error", "1.1-1.3:0.1", "target_max_error", [1.1, 1.2, 1.3]),
    ("--max-error", "2m,10ft,150cm", "target_max_error", [2, 3.048, 1.5]),
    ("--rmse", "1-2", "target_rmse", [1, 2]),
])
def test_lists_and_ranges(compare, dem, option, text, key, values):
    orders = () if option == "--order" else ("--order", 1)
    report = compare(dem, "--criterion", "abn", "--solver", "lop", *orders, option, text)
    assert column(report, key) == pytest.approx(values)


def test_exact_solvers_get_a_row_only_where_they_apply(compare, dem):
    report = compare(dem, "--vertices", 300, "--criterion", "abn,plc", "--objective", "max,sum",
                     "--order", 1)
    assert [(row["criterion"], row["objective"], row["solver"]) for row in report["results"]
            if "exact" in row["solver"]] == [("abn", "max", "exact"), ("abn", "max", "exact-kls")]
    assert column(compare(dem, "--order", 2), "solver") == ["lop", "lop-inc"]


def test_no_row_breaks_the_max_error(compare, dem):
    report = compare(dem, "--max-error", "1,2", "--criterion", "abn,plc,error,type-o",
                     "--objective", "sum", "--solver", "lop", "--order", "inf")
    assert column(report, "select") == ["greedy"]
    assert all(row["max_error"] <= row["target_max_error"] for row in report["results"])
    assert sum(row["flips"] for row in report["results"]) > 500


def test_the_error_criterion_counts_each_cell_once_around_holes(tinsmith, compare, write_raster,
                                                                hills):
    heights = hills(120, 100)
    heights[20:40, 30:70] = heights[np.tril_indices(30)] = np.nan
    dem = write_raster(heights)
    cells = tinsmith.report("build", dem, "tin.ply", "--select", "vip")["error"]["cells"]
    for row in compare(dem, "--criterion", "error", "--order", "0,2,inf")["results"]:
        assert row["value"] == pytest.approx(cells * row["rmse"] ** 2)


def test_the_ranking_follows_from_the_rows(tinsmith, tmp_path, dem):
    printed = tinsmith("compare", dem, "--out", "study", "--select", "vip,greedy,refine",
                       "--vertices", 400, "--criterion", "jnd,error,abn", "--order", "0,3").stdout
    report = json.loads((tmp_path / "study" / "results.json").read_text())
    for study in 1, 2:
        rows = [row for row in report["results"] if row["study"] == study]
        ranks = [rank for rank in report["ranking"] if rank["study"] == study]
        least = {name: min(row["rmse"] for row in rows if row["criterion"] == name)
                 for name in ("jnd", "error", "abn")}
        assert [(rank["rank"], rank["criterion"], rank["rmse"]) for rank in ranks] == [
            (place, name, least[name])
            for place, name in enumerate(sorted(least, key=least.get), 1)]
        change = 100 * (least["error"] / rows[0]["rmse"] - 1)
        assert ranks[0]["rmse_change_percent"] == pytest.approx(change) and change < -1
        assert f"({change:+.2f}%)" in printed
        assert "The winner is error (sum) at order 3" in report["findings"][study - 1]
    assert "refine wins" in report["findings"][2] and "greedy is next" in report["findings"][2]


def test_studies_to_an_error_target_name_it_and_are_won_on_vertices(tmp_path, compare, dem):
    report = compare(dem, *ONE_METHOD, "--select", "greedy,refine", "--max-error", "2,10ft")
    greedy, _, refine, _ = column(report, "vertices")
    title = f"{greedy:,} vertices by greedy for max error 2 m"
    assert report["ranking"][0]["title"] == title
    assert f"{title}</h2>" in (tmp_path / "study" / "report.html").read_text(encoding="utf-8")
    assert report["findings"][2].startswith(
        f"{dem}, for max error 2 m: refine wins with {refine:,} vertices (RMSE ")
    assert report["findings"][3].startswith(f"{dem}, for max error 3.048 m: ")


def test_equal_selections_tie(compare, write_raster):
    report = compare(write_raster(np.zeros((30, 30))), *ONE_METHOD, "--select", "greedy,refine",
                     "--rmse", 1)
    assert "wins" not in report["findings"][-1] and "refine ties" in report["findings"][-1]


@pytest.mark.parametrize("unit", [None, "ft"])
def test_an_assumed_height_unit_is_stated(tinsmith, tmp_path, write_raster, hills, unit):
    printed = tinsmith("compare", write_raster(hills(), unit=unit), "--out", "study", *ONE_METHOD,
                       "--vertices", 100, "--checkpoints", 70).stdout
    page = (tmp_path / "study" / "report.html").read_text(encoding="utf-8")
    (row,) = json.loads((tmp_path / "study" / "results.json").read_text())["results"]
    assert row["z_unit_assumed"] == (unit is None)
    assert ("unit assumed" in printed) == ("unit is assumed" in page) == (unit is None)
    assert "Checkpoints: 70. Cost, order and aspect leave out a 5% boundary buffer." in page


def test_a_plane_has_no_winner(compare, write_raster):
    report = compare(write_raster(np.add.outer(np.arange(60), np.arange(60))), "--order", "0,1")
    assert column(report, "value") == [0]
    assert all("No criterion lowers" in finding for finding in report["findings"])


def test_points_are_scored_where_they_were_held_out(tinsmith, tmp_path, compare):
    """On a spike, the error is large where it is held out and nowhere else."""
    points = np.array([(x, y, 0) for x in range(10) for y in range(10)])
    points[55, 2] = 100
    np.savetxt(tmp_path / "spike.csv", points, delimiter=",", header="x,y,z", comments="")
    spikes_held_out = 0
    for seed in range(8):
        (row,) = compare("spike.csv", "--criterion", "none", "--checkpoints", 50, "--seed",
                         seed)["results"]
        assert row["vertices"] == 50 and 25 < row["checkpoints"] <= 50
        if row["max_error"] == 100:
            spikes_held_out += 1
            assert row["checkpoint_rmse"] == pytest.approx(100 / math.sqrt(row["checkpoints"]))
    assert 0 < spikes_held_out < 8


def test_a_tenth_of_the_points_is_held_out_by_default(compare, survey):
    report = compare("survey.csv")
    assert len(report["results"]) == 138
    assert column(report, "select") == ["all"] and column(report, "vertices") == [1350]
    assert all(0 < row["rmse"] == row["checkpoint_rmse"] < survey[:, 2].std() / 2
               for row in report["results"])
    assert "held-out RMSE" in report["findings"][0]


def test_thinned_points_are_ranked_on_points_that_no_flip_saw(compare, survey):
    report = compare("survey.csv", "--vertices", 200, "--criterion", "error", "--solver", "lop",
                     "--order", "0,3")
    delaunay, flipped = report["results"]
    assert flipped["select"] == "greedy" and flipped["rmse"] < delaunay["rmse"]
    (rank,) = report["ranking"]
    assert rank["ranked_by"] == "checkpoint_rmse"
    assert rank["delaunay_rmse"] == delaunay["checkpoint_rmse"] != delaunay["rmse"]


def test_with_no_point_held_out_rows_equal_what_build_gives(tinsmith, compare, survey):
    for target in (), ("--vertices", "20%"):
        (row,) = compare("survey.csv", *ONE_METHOD, *target, "--checkpoints", 0)["results"]
        assert_row_is_built(tinsmith, row, *target)


def test_terrains_and_studies_that_look_alike_stay_apart(tmp_path, compare, write_raster, hills,
                                                         survey):
    for seed, folder in enumerate(("before", "after")):
        (tmp_path / folder).mkdir()
        write_raster(hills(seed=seed), f"{folder}/dem.tif")
    report = compare("before/dem.tif", "after/dem.tif", "survey.csv", *ONE_METHOD,
                     "--vertices", "300,10%")
    assert [(rank["study"], rank["name"], rank["vertices"]) for rank in report["ranking"]] == [
        (1, "before/dem.tif", 300), (2, "before/dem.tif", 300), (3, "after/dem.tif", 300),
        (4, "after/dem.tif", 300), (5, "survey.csv", 300), (6, "survey.csv", 135)]
    assert (tmp_path / "study" / "report.html").read_text().count(" vertices by vip</h2>") == 4


def test_the_protocols_shares_come_on_top_of_a_ragged_outline(tinsmith, compare, write_raster,
                                                              hills):
    heights = hills(100, 100)
    heights[10:90:12, 10:90:12] = np.nan
    dem = write_raster(heights)
    report = compare(dem, *ONE_METHOD)
    fewer, more = column(report, "vertices")
    assert fewer > 49 * 4 and more - fewer == 298 - 99
    assert "the outline alone needs" in report["warnings"][0]
    assert "outline" in tinsmith.fails("compare", dem, "--out", "stated", "--vertices", "1%")


@pytest.mark.parametrize("name", ['=HYPERLINK("x";1),é.tif', "@sum(1).tif", "+1\n2.tif"])
def test_a_file_name_stays_text_in_the_csv(tmp_path, compare, write_raster, hills, name):
    write_raster(hills(), name)
    report = compare(name, *ONE_METHOD, "--vertices", 100)
    assert column(report, "input") == [name]
    (row,) = read_csv(tmp_path / "study" / "results.csv")
    assert row["input"] == "'" + name and row["select"] == "vip"


@pytest.mark.parametrize("arguments, words", [
    ("--order 5-2", "rising ranges"),
    ("--order 1.5", "rising ranges"),
    ("--order 0-5:0", "rising ranges"),
    ("--order 0-inf", "rising ranges"),
    ("--order 1,,2", "empty item"),
    ("--order 0-5000", "more than 1000"),
    ("--order 0-999 --vertices 100-199", "shorten them"),
    ("--vertices 1%,200%", "at most 100%"),
    ("--max-error 1m-3ft", "rising ranges"),
    ("--criterion abn,smooth", "'smooth'"),
    ("--criterion plc --solver exact", "cost of vertices"),
    ("--criterion error --solver lop,exact", "cost of triangles"),
    ("--objective sum --solver exact-kls", "a sum has none"),
    ("--solver exact --order 3", "order 1 only"),
    ("--criterion none --order 3", "needs something to optimise"),
    ("--criterion type-o --objective sum", "drop --objective"),
    ("--select refine --criterion abn", "would undo"),
    ("--select vip,greedy --max-error 1", "cannot aim"),
    ("--effort high", "--select refine"),
    ("survey.csv --select vip", "needs a raster"),
    ("survey.csv --criterion error", "thin them"),
    ("survey.csv --checkpoints 751", "half of them"),
])
def test_nonsense_is_a_usage_error(tinsmith, tmp_path, dem, survey, arguments, words):
    assert words in tinsmith.fails("compare", dem, *arguments.split(), "--out", "study", status=2)
    assert not (tmp_path / "study").exists()


def test_the_folder_is_required_and_must_be_one(tinsmith, dem):
    assert "--out DIR" in tinsmith.fails("compare", dem, status=2)
    assert "not a folder" in tinsmith.fails("compare", dem, "--out", dem)


def test_a_failure_leaves_the_old_results(tinsmith, tmp_path, compare, dem, write_raster):
    def contents():
        return {path.name: path.read_bytes() for path in (tmp_path / "study").iterdir()}

    def limit_file_size():
        resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))

    compare(dem, *ONE_METHOD)
    before = contents()
    again = ("compare", dem, "--out", "study", "--order", "0,1")
    assert "--overwrite" in tinsmith.fails(*again)
    empty = write_raster(np.full((9, 9), np.nan), "empty.tif").name
    assert empty in tinsmith.fails(*again, empty, "--overwrite")
    assert "study/re" in tinsmith.fails(*again, "--overwrite", preexec_fn=limit_file_size)
    assert contents() == before


def test_an_input_is_never_overwritten(tinsmith, tmp_path, survey):
    points = (tmp_path / "survey.csv").rename(tmp_path / "results.csv")
    before = points.read_bytes()
    assert tinsmith.run("compare", points, "--out", ".", "--overwrite").returncode != 0
    assert points.read_bytes() == before


def test_an_interrupt_leaves_nothing(tinsmith, tmp_path, sample_dem):
    with subprocess.Popen(
            [tinsmith.path, "compare", sample_dem, "--out", "new/study", "--progress", "lines",
             "--objective", "sum", "--order", "0-999"],
            cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        assert any(line.startswith("progress compare") and float(line.split()[2]) > 0
                   for line in process.stderr)
        process.send_signal(signal.SIGINT)
        process.communicate(timeout=120)
    assert process.returncode != 0
    assert list(tmp_path.iterdir()) == []


def test_error_at_order_3_improves_on_greedy_on_real_terrain(compare, data):
    report = compare(data / "dems/sthelens_post_30m.dem", data / "dems/tampa_30m_ft.dem",
                     "--select", "greedy", "--vertices", "3%", "--criterion", "error",
                     "--solver", "lop", "--order", 3)
    assert [rank["rmse_change_percent"] < -7 for rank in report["ranking"]] == [True, True]
