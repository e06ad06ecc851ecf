import os

import click

from hustings.cli.startup import open_database


@click.command()
@click.option("--host", default="127.0.0.1", show_default=True, help="The address to listen on.")
@click.option("--port", default=8000, show_default=True, type=click.IntRange(1, 65535))
def serve(host: str, port: int) -> None:
    """Serve the web application."""
    os.environ["HUSTINGS_SERVED_AT"] = f"http://{host}:{port}"
    open_database()
    from django.db import connections
    from granian import Granian
    from granian.constants import Interfaces

    connections.close_all()
    Granian(
        "hustings.wsgi:application", address=host, port=port, interface=Interfaces.WSGI, blocking_threads=4
    ).serve()
