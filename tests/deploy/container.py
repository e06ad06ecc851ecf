"""A clean Debian, made by debootstrap and booted by systemd-nspawn with no network but its own loopback.

All that it may install is brought in first, as a folder for apt and another for pip.
"""

import hashlib
import shutil
import signal
import subprocess
import sys
import threading
from contextlib import contextmanager, suppress
from pathlib import Path

import psutil

from tests import releases
from tests.installation import Process
from tests.services import wait_for

ROOT = Path(__file__).parents[2]
SUITE = "bookworm"
BASE = "systemd,systemd-sysv,dbus,python3"
# What the installer is to find missing, and install.
ON_OFFER = ["ca-certificates", "caddy", "python3-venv"]
FOR_THE_TEST = ["curl", "iproute2", "openssl", "pebble", "sudo"]
PATH = "/usr/local/sbin:/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin"


def outside(*command, **options):
    done = subprocess.run(list(map(str, command)), capture_output=True, text=True, **options)
    assert done.returncode == 0, (command, done.stdout[-3000:], done.stderr[-3000:])
    return done.stdout


def copy_checkout(target):
    """The files of this checkout, as they are now."""
    for name in outside("git", "ls-files", "-co", "--exclude-standard", cwd=ROOT).splitlines():
        if (ROOT / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy2(ROOT / name, target / name)


def make_base(base):
    if not (base / "srv/ready").exists():
        shutil.rmtree(base, ignore_errors=True)
        _bootstrap(base)
        first = base / "srv/hustings-1.0.0"
        assert releases.unpack("1.0.0", first), "git's history is needed"
        _fetch_wheels(base, first)
        (base / "etc/pip.conf").write_text("[global]\nno-index = true\nfind-links = /srv/wheels\n")
        (base / "srv/ready").touch()
    _fetch_wheels(base, ROOT)


def _bootstrap(base):
    targets = outside("apt-get", "indextargets", "--format", "$(REPO_URI)", f"Codename: {SUITE}").split()
    assert targets, f"this machine's apt has no source for Debian {SUITE}"
    outside("debootstrap", "--variant=minbase", f"--include={BASE}", SUITE, base, targets[0])
    apt = ("chroot", base, "apt-get", "--yes", "--no-install-recommends")
    options = {"env": {"PATH": PATH, "DEBIAN_FRONTEND": "noninteractive"}}
    outside(*apt, "update", **options)
    outside(*apt, "install", *FOR_THE_TEST, **options)
    outside(*apt, "clean", **options)
    outside(*apt, "install", "--download-only", *ON_OFFER, **options)
    (base / "srv/debs").mkdir()
    index = ""
    for found in (base / "var/cache/apt/archives").glob("*.deb"):
        deb = found.rename(base / "srv/debs" / found.name.replace("%", "_"))
        index += f"{outside('dpkg-deb', '--field', deb)}Filename: ./{deb.name}\nSize: {deb.stat().st_size}\n"
        index += f"SHA256: {hashlib.sha256(deb.read_bytes()).hexdigest()}\n\n"
    (base / "srv/debs/Packages").write_text(index)
    (base / "etc/apt/sources.list").write_text("deb [trusted=yes] file:/srv/debs ./\n")


def _fetch_wheels(base, checkout):
    # Debian's Python is 3.11.2, for which redis needs async-timeout.
    outside(
        *(sys.executable, "-m", "pip", "download", "--only-binary=:all:", "--python-version=3.11.2"),
        *("--dest", base / "srv/wheels", "--constraint", checkout / "constraints.txt"),
        *(checkout, "hatchling", "async-timeout==5.0.1"),
    )


class Container:
    def __init__(self, base, root):
        self.root = root
        outside("cp", "--archive", "--reflink=auto", base, root)
        copy_checkout(root / "srv/hustings")

    def boot(self):
        flags = "--boot --register=no --keep-unit --private-network --console=read-only --resolv-conf=off"
        self.nspawn = Process(["unshare", "--mount", "systemd-nspawn", "-D", self.root, *flags.split()])

        def init():
            assert self.nspawn.running, self.nspawn.output
            with suppress(psutil.NoSuchProcess):
                return next((each for each in self.nspawn.family() if each.name() == "systemd"), None)

        self.init = wait_for(init, "systemd")
        up = ("running", "degraded")
        wait_for(lambda: self.run("systemctl is-system-running", status=None).strip() in up, "the boot", 180)

    def reboot(self):
        self.init.send_signal(signal.SIGRTMIN + 4)  # powers off in good order
        wait_for(lambda: not self.nspawn.running, "the shutdown", 120)
        self.boot()

    def kill(self):
        """Every process ends at once, as in a power cut. What was written but not synced does survive."""
        with suppress(psutil.NoSuchProcess):
            self.init.kill()
        self.nspawn.ended()

    def start(self, script):
        command = ["nsenter", "--all", f"--target={self.init.pid}", "sh", "-ec", script]
        return Process(command, env={"PATH": PATH, "HOME": "/root"}, stdin=subprocess.DEVNULL)

    def run(self, script, status=0):
        process = self.start(script)
        process.popen.wait(900)
        assert status in (process.ended(), None), f"{script}\n{process.output}"
        return process.output

    def at(self, path):
        return self.root / path.lstrip("/")

    def write(self, path, text):
        self.at(path).parent.mkdir(parents=True, exist_ok=True)
        self.at(path).write_text(text)

    @contextmanager
    def peak_memory(self):
        """Gives a list, whose one number rises to the most that all its processes had resident at once."""
        peak, done = [0], threading.Event()
        inside = str(Path(f"/proc/{self.init.pid}/ns/pid").readlink())

        def watch():
            while not done.wait(0.2):
                total = 0
                for each in psutil.process_iter():
                    with suppress(psutil.Error, OSError):
                        if str(Path(f"/proc/{each.pid}/ns/pid").readlink()) == inside:
                            total += each.memory_info().rss
                peak[0] = max(peak[0], total)

        watcher = threading.Thread(target=watch)
        watcher.start()
        try:
            yield peak
        finally:
            done.set()
            watcher.join()
