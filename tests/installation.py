"""Hustings as an operator runs it: real processes, with their own data folder, on loopback."""

import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress

import psutil

from tests import services
from tests.services import free_port, listening, wait_for

HUSTINGS = [sys.executable, "-P", "-m", "hustings"]
READY = "Press Ctrl-C"


def clean_environment():
    unwanted = {*services.SETTINGS, "HUSTINGS_DATA", "DJANGO_SETTINGS_MODULE", "DJANGO_ALLOW_ASYNC_UNSAFE"}
    return {name: value for name, value in os.environ.items() if name not in unwanted}


class Process:
    def __init__(self, command, **options):
        self.popen = subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, start_new_session=True, **options
        )
        self.pid = self.popen.pid
        self.output = ""
        self._reader = threading.Thread(target=self._read, daemon=True)
        self._reader.start()

    def _read(self):
        with self.popen.stdout as lines:
            for line in lines:
                self.output += line.decode(errors="replace")

    @property
    def running(self):
        return self.popen.poll() is None

    def family(self):
        process = psutil.Process(self.pid)
        return [process, *process.children(recursive=True)]

    def ready(self):
        wait_for(lambda: READY in self.output or not self.running, f"{self.popen.args} to start")
        assert self.running, self.output
        return self

    def ended(self):
        """Wait for the process and all its children, which share its output, and return its exit status."""
        self._reader.join(60)
        assert not self._reader.is_alive(), f"{self.popen.args} or a child is still running"
        return self.popen.wait()

    def kill(self):
        """SIGKILL it and its children."""
        if self._reader.is_alive():
            with suppress(ProcessLookupError):
                os.killpg(self.pid, signal.SIGKILL)
        self.ended()


class Installation:
    """A context manager that leaves no process behind. `settings` are environment variables."""

    def __init__(self, folder, **settings):
        if os.name == "nt":
            services.missing("these tests need POSIX signals")
        self.folder, self.data, self.port = folder / "current", folder / "data", free_port()
        self.folder.mkdir(parents=True)
        self.url = f"http://127.0.0.1:{self.port}"
        self.environment = clean_environment() | {"HUSTINGS_DATA": str(self.data)} | settings
        self.processes = []

    def __enter__(self):
        return self

    def __exit__(self, *exception):
        for process in self.processes:
            process.kill()

    def start(self, *arguments, **settings):
        command = [*HUSTINGS, *map(str, arguments)]
        self.processes.append(Process(command, env=self.environment | settings, cwd=self.folder))
        return self.processes[-1]

    def serve(self, *arguments, **settings):
        wait_for(lambda: not listening(self.port), "the port to be free")
        return self.start("serve", "--port", self.port, *arguments, **settings)

    def run(self, *arguments, status=0, **settings):
        """What the command printed."""
        process = self.start(*arguments, **settings)
        assert process.ended() == status, process.output
        return process.output

    def token(self):
        return self.run("token", "secretary@example.org").strip()

    @property
    def log(self):
        return "".join(process.output for process in self.processes)
