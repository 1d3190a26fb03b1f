"""Serving the application with uvicorn."""

import socket

import uvicorn

from api.app import create_app
from graphstore.catalog import Catalog
from ontology.errors import InputError


def listen(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except OSError as error:
        raise InputError(f"cannot listen on {host}:{port} ({error.strerror}); choose another --port") from None


def run(catalog: Catalog, host: str, port: int, workers: int) -> None:
    catalog.progress(f"Serving {catalog.snapshot().manifest.name} at http://{host}:{port}/")
    uvicorn.Server(uvicorn.Config(create_app(catalog), log_level="warning")).run([listen(host, port)])
