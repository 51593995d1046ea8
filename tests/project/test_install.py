"""Tinsmith as others get it, away from the checkout: as a package, and as a clone."""

import json
import os
import re
import shlex
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

MAIN_JOB = ["build", "dem.dem", "tin.shp", "--select", "vip", "--vertices", "3%", "--criterion",
            "abn", "--order", "3", "--report", "tin.json", "--report", "tin.html"]


def output(*command, cwd=None, env=None):
    result = subprocess.run(command, cwd=cwd, env={**os.environ, **(env or {})}, text=True,
                            stdin=subprocess.DEVNULL, capture_output=True)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


@pytest.fixture(scope="module")
def dist(root, tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    output(root / "run", "package", ".", cwd=folder)
    return folder


@pytest.fixture(scope="module")
def deb(dist):
    (path,) = dist.glob("tinsmith_*.deb")
    return path


@pytest.fixture(scope="module")
def usr(deb):
    """The package's /usr, unpacked where it changes nothing on this machine."""
    output("dpkg-deb", "--extract", deb, deb.parent / "unpacked")
    return deb.parent / "unpacked" / "usr"


@pytest.fixture(scope="module")
def library(usr):
    (path,) = usr.glob("lib/*/libtinsmith.so")
    return path


@pytest.fixture(scope="module")
def installed(usr, library):
    """The environment in which the unpacked files stand in for the system's."""
    return {
        "PATH": f"{usr / 'bin'}:{os.environ['PATH']}",
        "LD_LIBRARY_PATH": str(library.parent),
        "PKG_CONFIG_LIBDIR": str(library.parent / "pkgconfig"),
        "PKG_CONFIG_SYSROOT_DIR": str(usr.parent),
    }


@pytest.fixture
def check_main_job(tmp_path, sample_dem, read_tin):
    def check(command, env=None):
        shutil.copy(sample_dem, tmp_path / "dem.dem")
        for earlier in tmp_path.glob("tin.*"):
            earlier.unlink()
        output(command, *MAIN_JOB, cwd=tmp_path, env=env)
        report = json.loads((tmp_path / "tin.json").read_text())
        assert len(read_tin("tin.shp").triangles) == report["tin"]["triangles"] > 1000
        assert report["criterion"]["after"] <= report["criterion"]["before"]
        assert report["error"]["rmse"] > 0
        assert "data:image/png" in (tmp_path / "tin.html").read_text()
    return check


def test_main_job_from_the_package(usr, library, installed, check_main_job):
    assert str(library) in output("ldd", usr / "bin" / "tinsmith", env=installed)
    check_main_job(usr / "bin" / "tinsmith", installed)


def test_demo_and_main_job_from_a_clone(root, tmp_path, check_main_job):
    clone = tmp_path / "my clone"
    output("git", "clone", "--quiet", root.as_uri(), clone)
    demo = output("./run", "demo", cwd=clone)
    paper, default = re.search(r"^RMSE +([\d.]+) m +([\d.]+) m", demo, re.MULTILINE).groups()
    assert float(default) < float(paper) / 2
    assert output("git", "status", "--porcelain", cwd=clone) == ""
    check_main_job(clone / "build" / "tinsmith")

    # Under a prefix of the user's own, the command must find its library with the clone gone.
    output("meson", "configure", "build", f"--prefix={tmp_path / 'local'}", cwd=clone)
    output("meson", "install", "-C", "build", cwd=clone)
    shutil.rmtree(clone)
    check_main_job(tmp_path / "local" / "bin" / "tinsmith")


def test_plugin_zip_holds_the_provider_in_one_folder(root, dist):
    (path,) = dist.glob("tinsmith-qgis-*.zip")
    with zipfile.ZipFile(path) as archive:
        packed = {name: archive.read(name) for name in archive.namelist() if name[-1] != "/"}
    files = [root / "LICENSE", *filter(Path.is_file, (root / "src" / "qgis").iterdir())]
    assert packed == {f"tinsmith/{file.name}": file.read_bytes() for file in files}
    assert "tinsmith/metadata.txt" in packed


def test_package_depends_on_every_library_it_links(deb, usr, library):
    depends = set(re.findall(r"(?:^|[,|] )([^ ,\n]+)", output("dpkg-deb", "-f", deb, "Depends")))
    dynamic = output("readelf", "--dynamic", usr / "bin" / "tinsmith", library)
    assert "RUNPATH" not in dynamic
    needed = set(re.findall(r"\(NEEDED\).*\[(?!libtinsmith)(.*)\]", dynamic))
    files = output("dpkg", "-S", *(f"*/{name}" for name in needed)).splitlines()
    for name in needed:
        owners = {line.split(":")[0] for line in files if line.endswith(f"/{name}")}
        assert owners & depends, f"{name} comes from {owners}"


def test_library_is_versioned_and_exports_just_the_public_api(usr, library):
    assert re.search(r"SONAME.*\[libtinsmith\.so\.\d+\]", output("readelf", "--dynamic", library))
    headers = "".join(path.read_text() for path in (usr / "include" / "tinsmith").iterdir())
    declared = set(re.findall(r"^TIN_API [^(;]*\b(tin_\w+)\(", headers, re.MULTILINE))
    symbols = output("nm", "--dynamic", "--defined-only", library)
    assert "tin_build" in declared
    assert {line.split()[-1] for line in symbols.splitlines()} == declared


@pytest.mark.parametrize("compiler", ["cc -xc -std=c99", "c++ -xc++ -std=c++11"])
def test_each_header_stands_alone(usr, compiler):
    output(*compiler.split(), "-fsyntax-only", "-Wall", "-Wextra", "-pedantic", "-Werror",
           f"-I{usr / 'include'}", *(usr / "include" / "tinsmith").glob("*.h"))


def test_readme_example_compiles_through_pkg_config_and_runs(root, tmp_path, installed):
    (example,) = re.findall(r"```c\n(.*?)```", (root / "README.md").read_text(), re.DOTALL)
    (tmp_path / "example.c").write_text(example)
    flags = shlex.split(output("pkg-config", "--cflags", "--libs", "tinsmith", env=installed))
    output("cc", "-Wall", "-Wextra", "-Werror", "example.c", "-o", "example", *flags, cwd=tmp_path)
    assert re.search(r"[1-9]\d* triangles", output("./example", cwd=tmp_path, env=installed))


def test_man_page_covers_the_options_of_help(usr, installed):
    # Unbroken lines, so that no option is hyphenated.
    manual = output("man", "--nh", "-M", usr / "share" / "man", "tinsmith",
                    env={"MANWIDTH": "1000", "LC_ALL": "C"})
    help_text = output("tinsmith", "build", "--help", env=installed)
    options = set(re.findall(r"--[a-z][a-z-]+", help_text))
    assert "--max-error" in options
    assert options <= set(re.findall(r"--[a-z][a-z-]+", manual))


@pytest.mark.parametrize("line, expected", [
    ("bu", {"build"}),
    ("build a b --max-e", {"--max-error"}),
    ("build a b --solver exa", {"exact", "exact-kls"}),
])
def test_bash_completion(usr, line, expected):
    script = f"""
        source {shlex.quote(str(usr))}/share/bash-completion/completions/tinsmith.bash
        read -ra registered < <(complete -p tinsmith)
        COMP_WORDS=(tinsmith {line})
        COMP_CWORD=$((${{#COMP_WORDS[@]}} - 1))
        "${{registered[-2]}}" tinsmith "${{COMP_WORDS[-1]}}" "${{COMP_WORDS[-2]}}"
        echo "${{COMPREPLY[@]}}"
    """
    assert set(output("bash", "-c", script).split()) == expected
