"""Arguments, help and the terminal."""

import json
import os
import pty
import re
import subprocess

import pytest


@pytest.fixture
def dem(write_raster, hills):
    return write_raster(hills())


def commands_of(tinsmith):
    section = tinsmith("--help").stdout.split("Commands:\n")[1].split("\n\n")[0]
    return re.findall(r"^  (\w+)", section, re.MULTILINE)


def options_of(tinsmith, command):
    return re.findall(r"^  (--[\w-]+)", tinsmith(command, "--help").stdout, re.MULTILINE)


def test_version(tinsmith):
    assert re.fullmatch(r"tinsmith \d+\.\d+\.\d+\n", tinsmith("--version").stdout)


def test_every_command_has_help_with_examples_that_parse(tinsmith):
    commands = commands_of(tinsmith)
    assert {"build", "info"} <= set(commands)
    for command in commands:
        text = tinsmith(command, "--help").stdout
        assert text == tinsmith("help", command).stdout == tinsmith(command, "x", "-h").stdout
        assert all(len(line) <= 80 for line in text.splitlines() if "  tinsmith " not in line)
        examples = re.findall(rf"^  tinsmith ({command} .*)", text, re.MULTILINE)
        assert examples
        for example in examples:
            # Only the files are missing.
            tinsmith.fails(*example.split(), status=1)


def test_the_man_page_and_the_manual_name_every_option(tinsmith, root):
    page = tinsmith("--man-page").stdout.replace("\\-", "-")
    manual = "".join(path.read_text() for path in (root / "docs").glob("*.md"))
    for command in commands_of(tinsmith):
        assert f".SS tinsmith {command} " in page
        for option in options_of(tinsmith, command):
            assert f"\\fB{option}\\fR" in page
            assert re.search(rf"{option}(?![\w-])", manual), option


def test_the_man_page_says_whose_meaning_an_option_has(tinsmith):
    page = tinsmith("--man-page").stdout.replace("\\-", "-")
    for command, lender in ("sample", "check"), ("info", "build"):
        section = page.split(f".SS tinsmith {command} ")[1]
        assert "--crs" in section.split(f"As for {lender}:")[1].split(".PP")[0]


@pytest.mark.parametrize("line, offers", [
    ("tinsmith bu", ["build"]),
    ("tinsmith build a.tif b.shp --max-", ["--max-error", "--max-aspect"]),
    ("tinsmith build --solver ex", ["exact", "exact-kls"]),
    ("tinsmith build --solver = ex", ["exact", "exact-kls"]),
    ("tinsmith build --voids =", ["keep", "bridge"]),
    ("tinsmith help bu", ["build"]),
    ("tinsmith info --max-", []),
    ("tinsmith build de", []),
])
def test_bash_completion(tinsmith, line, offers):
    script = tinsmith("--bash-completion").stdout + (
        'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _tinsmith; echo "${COMPREPLY[@]}"')
    result = subprocess.run(["bash", "-c", script, "bash", *line.split()], capture_output=True,
                            text=True, check=True)
    assert result.stdout.split() == offers


@pytest.mark.parametrize("line, says", [
    ("", "missing COMMAND"),
    ("biuld a b", "did you mean 'build'?"),
    ("frobnicate", "--help"),
    ("dem.tif tin.shp", "tinsmith build dem.tif"),
    ("build", "missing INPUT OUTPUT"),
    ("build dem.tif", "missing OUTPUT"),
    ("build dem.tif tin.shp extra", "unexpected argument 'extra'"),
    ("--verison", "did you mean '--version'?"),
    ("--threads 1 build dem.tif tin.shp", "a command comes before '--threads'"),
    ("build dem.tif tin.shp --max-error 0.5 m", "as in 5m"),
    ("check tin.shp dem.tif", "put --against before it"),
    ("check tin.shp --dem dem.tif", "did you mean --against?"),
    ("convert tin.shp a.tif --against dem.tif", "did you mean --like?"),
    ("info dem.tif --vertices 5", "option of 'build'"),
    ("build dem.tif tin.xyzzy", ".shp"),
])
def test_mistakes_in_the_command(tinsmith, dem, line, says):
    assert says in tinsmith.fails(*line.split(), status=2)


@pytest.mark.parametrize("options, says", [
    ("--max-eror 1", "did you mean --max-error?"),
    ("--vert 100", "did you mean --vertices?"),
    ("-select vip", "did you mean --select?"),
    ("--force", "did you mean --overwrite?"),
    ("-t_srs EPSG:4326", "did you mean --to-crs?"),
    ("--tolerance 1", "did you mean --max-error?"),
    ("-o other.shp", "tinsmith build INPUT OUTPUT"),
    ("--format gpkg", "extension picks the format"),
    ("--select gredy", "did you mean greedy?"),
    ("--criterion ABN", "did you mean abn?"),
    ("--solver quantum", "lop, lop-inc, exact, exact-kls"),
    ("--vertices", "needs a value"),
    ("--report --json", "needs a value"),
    ("--overwrite=no", "takes no value"),
    ("--report r.pdf", ".json"),
    ("--vertices many", "--vertices"),
    ("--vertices 1,000", "--vertices"),
    ("--vertices 10.5", "--vertices"),
    ("--vertices -1", "--vertices"),
    ("--vertices 2", "at least 3"),
    ("--vertices 0%", "above 0%"),
    ("--vertices 101%", "at most 100%"),
    ("--vertices 1e99", "--vertices"),
    ("--max-error -1", "0 or more"),
    ("--max-error nan", "--max-error"),
    ("--max-error inf", "--max-error"),
    ("--max-error 0,5", "0.5"),
    ("--max-error 0x10", "--max-error"),
    ("--rmse 2furlongs", "unknown unit"),
    ("--max-aspect 0", "--max-aspect"),
    ("--criterion abn --order -1", "--order"),
    ("--criterion abn --boundary-buffer 101", "--boundary-buffer"),
    ("--criterion abn --boundary-buffer -1", "--boundary-buffer"),
    ("--threads -2", "--threads"),
    ("--threads 1000000", "--threads"),
    ("--band 0", "--band"),
    ("--seed -1", "--seed"),
    ("--checkpoints -5", "--checkpoints"),
    ("--nodata lots", "--nodata"),
    ("--z-unit cubits", "--z-unit"),
    ("--crs EPSG:99999999", "--crs"),
    ("--cell-size 0", "--cell-size"),
    # Contradictions.
    ("--select all --vertices 100", "drop --vertices"),
    ("--select all --max-error 1", "drop --max-error"),
    ("--select vip --rmse 1", "--select greedy"),
    ("--select refine --criterion abn", "--select greedy"),
    ("--select greedy --effort high", "--select refine"),
    ("--select vip --max-aspect 5", "--select refine"),
    ("--criterion abn --fit-heights", "--select refine"),
    ("--boundary-buffer 5", "--criterion"),
    ("--order 3", "--criterion"),
    ("--criterion abn --solver exact --order 3", "--order"),
    ("--criterion abn --solver exact --objective sum", "--objective"),
    ("--checkpoint-columns xyz", "--checkpoints FILE"),
    ("--values error", "--values"),
])
def test_mistakes_in_the_options(tinsmith, tmp_path, dem, options, says):
    assert says in tinsmith.fails("build", dem, "tin.shp", *options.split(), status=2)
    assert list(tmp_path.iterdir()) == [dem]


def test_an_argument_cannot_break_the_error_line(tinsmith):
    assert "\x1b" not in tinsmith.fails("build", "--se\nlect\x1b[2J", status=2)
    assert "\x1b" not in tinsmith.fails("info", "no\nsuch\x1b[2J.tif")


def test_spellings(tinsmith, tmp_path, dem):
    dem.rename(tmp_path / "-dem.tif")
    result = tinsmith("build", "--vertices=5%", "--json", "--vertices", "1e2", "--", "-dem.tif",
                      "-tin.ply")
    assert json.loads(result.stdout)["settings"]["vertices"] == 100
    assert (tmp_path / "-tin.ply").exists()


def test_results_go_to_stdout_and_nothing_else_is_printed(tinsmith, dem):
    result = tinsmith("build", dem, "a.shp")
    labels = [line.split()[0] for line in result.stdout.splitlines() if line[0] != " "]
    assert labels == ["Input", "TIN", "Error", "Checkpoints", "Output"]
    assert result.stderr == ""
    quiet = tinsmith("build", dem, "b.shp", "--quiet")
    assert quiet.stdout == quiet.stderr == ""
    assert tinsmith.report("build", dem, "c.shp", "--quiet")["version"] == 1


def test_progress_lines(tinsmith, dem):
    result = tinsmith("build", dem, "tin.shp", "--criterion", "abn", "--progress", "lines", "-q")
    steps = [re.fullmatch(r"progress (\w+) ([01]\.\d\d)", line).groups()
             for line in result.stderr.splitlines()]
    assert list(dict.fromkeys(stage for stage, _ in steps)) == [
        "read", "select", "triangulate", "optimize", "measure", "write"]


@pytest.mark.parametrize("options", [
    "", "--effort high", "--max-error 1", "--rmse 1 --select greedy", "--select all",
    "--criterion abn --solver lop-inc --objective sum"])
def test_progress_never_goes_back(tinsmith, write_raster, hills, options):
    result = tinsmith("build", write_raster(hills(200, 200)), "tin.shp", *options.split(),
                      "--progress", "lines")
    order = ["read", "select", "triangulate", "optimize", "measure", "write"]
    steps = [(order.index(stage), float(fraction))
             for _, stage, fraction in map(str.split, result.stderr.splitlines())]
    assert steps == sorted(steps) and len(steps) > 4


@pytest.mark.parametrize("options, drawn", [([], True), (["--quiet"], False)])
def test_a_terminal_gets_a_bar_that_is_wiped(tinsmith, tmp_path, dem, options, drawn):
    screen, terminal = pty.openpty()
    subprocess.run([tinsmith.path, "build", dem, tmp_path / "tin.shp", *options], check=True,
                   stdout=subprocess.DEVNULL, stderr=terminal, env={**os.environ, "TERM": "xterm"})
    os.write(terminal, b"END")
    shown = b""
    while not shown.endswith(b"END"):
        shown += os.read(screen, 4096)
    os.close(screen)
    os.close(terminal)
    if drawn:
        assert re.search(rb"\[[# ]+\] +\d+%", shown) and shown.endswith(b"\r\x1b[KEND")
    else:
        assert shown == b"END"


@pytest.mark.parametrize("redirection", [">/dev/full", ">&-"])
def test_a_useless_stdout_is_a_failure(tinsmith, dem, redirection):
    result = subprocess.run(["sh", "-c", f'"$@" {redirection}', "sh", tinsmith.path, "info", dem],
                            capture_output=True, text=True)
    assert result.returncode == 1
    assert re.fullmatch(r"tinsmith: error: .*standard output.*\n", result.stderr)


def test_a_closed_stderr_does_not_leak_into_the_output(tinsmith, tmp_path, dem):
    tinsmith("build", dem, "a.obj")
    expected = (tmp_path / "a.obj").read_bytes()
    subprocess.run(["sh", "-c", '"$@" <&- >&- 2>&-', "sh", tinsmith.path, "build", dem, "a.obj",
                    "--overwrite", "--quiet", "--progress", "lines"], cwd=tmp_path, check=True)
    assert (tmp_path / "a.obj").read_bytes() == expected
