"""The Debian package, and the script that installs what the project needs."""

import shutil
import subprocess
from pathlib import Path

import pytest


@pytest.mark.skipif(not shutil.which("dpkg-shlibdeps"), reason="dpkg-dev is missing")
def test_the_package_works_elsewhere_for_an_ordinary_user(root, build):
    done = subprocess.run([root / "test/package/check.sh", build], capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    depends = next(line for line in done.stdout.splitlines() if line.startswith("Depends:"))
    assert "libhdf5" in depends and "python3-matplotlib" in depends
    assert "quickest" in done.stdout


def run_packages_script(root, folder, absent):
    """Runs it with stand-ins for the package tools, and returns what apt-get was asked."""
    log = folder / "apt.log"
    log.touch()
    for name, body in {
        "dpkg-query": f'[ "$3" != "{absent}" ] && printf installed',
        "apt-get": f'echo "$@" >> "{log}"',
        "sudo": 'exec "$@"',
    }.items():
        (folder / name).write_text(f"#!/bin/sh\n{body}\n")
        (folder / name).chmod(0o755)
    subprocess.run([root / "jobs/packages.sh", "build"], check=True,
                   env={"PATH": f"{folder}:/usr/bin:/bin"})
    return log.read_text().splitlines()


@pytest.mark.skipif("\nID=debian\n" not in Path("/etc/os-release").read_text(), reason="not Debian")
def test_only_missing_packages_of_the_group_are_installed(root, tmp_path):
    assert run_packages_script(root, tmp_path, "chromium") == []
    update, install = run_packages_script(root, tmp_path, "libhwy-dev")
    assert update.endswith("update")
    assert install.endswith("install --yes --no-install-recommends libhwy-dev")
