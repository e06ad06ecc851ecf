"""Installs a wheel, then the git repository, and uses each away from the checkout.

It downloads every dependency, so CI runs it (`python -m tests.packaging_check`) and `./run test` does not.
"""

import json
import re
import subprocess
import sys
import tempfile
import time
import zipfile
from pathlib import Path
from urllib.request import ProxyHandler, Request, build_opener

from tests import services
from tests.installation import READY, clean_environment

ROOT = Path(__file__).resolve().parents[1]
BALLOTS = "Ash,Elm\n1,2\n1,2\n2,1\n"


def files_in(folder):
    return {
        path: path.stat().st_mtime_ns
        for path in folder.rglob("*")
        if "__pycache__" not in path.parts and path.is_file()
    }


def use(venv, home):
    environment = clean_environment() | {"HUSTINGS_DATA": str(home / "data"), "PYTHONPATH": ""}
    place = {"cwd": home, "env": environment, "text": True}
    home.mkdir()
    installed = files_in(venv)

    def hustings(*arguments, **more):
        return subprocess.check_output([venv / "bin/hustings", *arguments], **place, **more)

    assert "Elected: Ash" in hustings("count", "-", input=BALLOTS)
    assert "Ash" in hustings("count", "-", "--format", "html", input=BALLOTS)
    assert not any(home.iterdir()), "counting a file must not make a data folder"

    token, port = hustings("token", "clerk@example.org").strip(), services.free_port()

    def fetch(path, body=None, **headers):
        headers |= {"Authorization": f"Bearer {token}", "Content-Type": "application/json"}
        data = None if body is None else json.dumps(body).encode()
        request = Request(f"http://127.0.0.1:{port}{path}", data, headers)
        return build_opener(ProxyHandler({})).open(request, timeout=30).read().decode()

    server = subprocess.Popen(
        [venv / "bin/hustings", "serve", "--port", str(port)], stdout=subprocess.PIPE, **place
    )
    try:
        assert any(READY in line for line in server.stdout), "the installed server did not start"
        french = fetch("/v/", **{"Accept-Language": "fr"})
        assert "Aller au contenu" in french, "the translations are missing"
        stylesheet = re.search(r'href="(/static/\w+/)css/base.css"', french)
        assert "--accent" in fetch(f"{stylesheet[1]}css/base.css")
        assert "plotly.js" in fetch(f"{stylesheet[1]}plotly/plotly.min.js")
        assert 'id="the-roll"' in fetch("/help/reaching-voters/"), "the manual is missing"
        run_an_election(fetch)
    finally:
        server.terminate()
        server.wait()
    assert files_in(venv) == installed, "Hustings wrote into its own folders"


def run_an_election(fetch):
    contests = [{"title": "Chair", "candidates": [{"name": "Ash"}, {"name": "Elm"}], "options": {}}]
    election = json.loads(fetch("/api/v1/elections/", {"title": "Installed", "contests": contests}))
    base, (contest,) = f"/api/v1/elections/{election['id']}/", election["contests"]
    fetch(f"{base}voters/", [{"name": "A voter"}])
    fetch(f"{base}open/", {})
    (link,) = json.loads(fetch(f"{base}links/", {}))
    marks = {contest["candidates"][1]["id"]: 1}
    fetch("/api/v1/vote/", {"key": link["key"], "answers": [{"contest": contest["id"], "marks": marks}]})
    fetch(f"{base}close/", {})
    services.wait_for(lambda: time.sleep(0.2) or json.loads(fetch(base))["state"] == "counted", "the count")
    assert json.loads(fetch(f"{base}results/"))["contests"][0]["result"]["elected"] == ["Elm"]


def check_contents(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    packages = {name.partition("/")[0] for name in names if ".dist-info/" not in name}
    assert not packages & {"dev", "tests", "benchmarks"}, "the wheel holds code that is only for developers"
    assert all(f"{package}/py.typed" in names for package in packages), "a package has no py.typed"


def main():
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        venv = folder / "venv"
        subprocess.run([sys.executable, "-m", "venv", venv], check=True)

        def pip(*arguments):
            subprocess.run(
                [venv / "bin/pip", "--quiet", "--disable-pip-version-check", *arguments], check=True
            )

        pip("wheel", "--no-deps", "--wheel-dir", folder, ROOT)
        wheel = next(folder.glob("*.whl"))
        check_contents(wheel)
        for name, source in {"wheel": wheel, "git": f"git+{ROOT.as_uri()}"}.items():
            # The pins keep another project's new release from failing an unrelated change.
            pip("install", "--no-compile", "--constraint", ROOT / "constraints.txt", source)
            use(venv, folder / name)
            pip("uninstall", "--yes", "hustings")
            print(f"Installed from {name}: counts, serves, and writes nothing into its own folders.")


if __name__ == "__main__":
    main()
