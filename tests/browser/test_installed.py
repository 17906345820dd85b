"""The package works outside the checkout."""

import shutil
import subprocess
import sys
import sysconfig
import venv
from pathlib import Path

import pytest

from benchmarks import driving
from tests.browser.visit import Visit

_SOURCES = (
    "greycore",
    "greyui",
    "pages",
    ".streamlit",
    "app.py",
    "pyproject.toml",
    "requirements.txt",
    "README.md",
)


def _run(*command, folder=None):
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def _wheel(source):
    _run(sys.executable, "-m", "build", "--wheel", str(source))
    return str(next((source / "dist").glob("*.whl")))


def _git_url(source):
    identity = ("-c", "user.name=test", "-c", "user.email=test@example.invalid")
    for arguments in (("init",), ("add", "."), (*identity, "commit", "-m", "Test")):
        _run("git", *arguments, folder=source)
    return f"git+{source.as_uri()}"


@pytest.mark.parametrize("package", [_wheel, _git_url])
def test_the_command_serves_a_forecast_from_any_folder(browser, tmp_path, package):
    source, home = tmp_path / "source", tmp_path / "environment"
    source.mkdir()
    for name in _SOURCES:
        copy = shutil.copytree if (driving.ROOT / name).is_dir() else shutil.copy
        copy(driving.ROOT / name, source / name)
    venv.create(home, with_pip=True)
    paths = sysconfig.get_paths("venv", vars={"base": home, "platbase": home})
    scripts = Path(paths["scripts"])
    _run(str(scripts / "python"), "-m", "pip", "install", "--no-deps", package(source))
    # Lend it the libraries. Their .pth files are not read, so the checkout stays out of sight.
    Path(paths["purelib"], "libraries.pth").write_text(sysconfig.get_path("purelib"))
    source.rename(tmp_path / "gone")
    with driving.serve([str(scripts / "greylab")], folder=tmp_path) as server:
        user = Visit(browser, server.url, locale="zh-CN")
        user.sees("2024 年的预测值243.0")
        theme_font_size = user.page.evaluate("getComputedStyle(document.documentElement).fontSize")
        user.context.close()
    assert theme_font_size == "15px"
