"""The address that `serve` listens on, and the one that people are given."""

import errno
import ipaddress
import socket

import click
import psutil


def free_address(host: str, port: int) -> str:
    """The host's numeric address, once its port has proved to be free.

    Granian sets SO_REUSEPORT, so by itself it would quietly share a port with another Hustings.
    """
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        with socket.create_server(address, family=family) as probe:
            return probe.getsockname()[0]
    except (socket.gaierror, UnicodeError):
        problem = f'"{host}" is not an address. Give --host an address of this machine, such as 127.0.0.1.'
    except OSError as error:
        problem = {
            errno.EADDRINUSE: f"Port {port} is in use. Stop what is using it, or choose another with --port.",
            errno.EACCES: f"This user may not listen on port {port}. Choose one above 1023 with --port.",
            errno.EADDRNOTAVAIL: f"{host} is not an address of this machine. Try --host 0.0.0.0.",
        }.get(error.errno or 0, f"Cannot listen on {host}, port {port}: {error.strerror}.")
    raise click.ClickException(problem)


def url(address: str, port: int) -> str:
    """Where a browser finds a server that listens on this numeric address."""
    if ipaddress.ip_address(address).is_unspecified:
        address = _network_address()
    return f"http://[{address}]:{port}" if ":" in address else f"http://{address}:{port}"


def _network_address() -> str:
    """The address by which others on the local network most likely reach this machine."""
    running = {name for name, state in psutil.net_if_stats().items() if state.isup}
    found = [
        each.address
        for name, addresses in psutil.net_if_addrs().items()
        for each in addresses
        if name in running
        and each.family == socket.AF_INET
        and not each.address.startswith(("127.", "169.254."))
    ]
    # Homes and offices use 192.168; containers' bridges use 172.
    return min(
        found, key=lambda ip: (not ip.startswith("192.168."), ip.startswith("172.")), default="127.0.0.1"
    )
