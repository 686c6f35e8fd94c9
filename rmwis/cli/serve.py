"""`rmwis app`."""

import os
import socket
import sys
from pathlib import Path
from typing import Annotated

import typer

from rmwis.cli.algorithm import OperatorsFile
from rmwis.cli.common import notice
from rmwis.cli.own_samples import add_samples_from
from rmwis.evolution.operators.own import FILE_VARIABLE, host_operators
from rmwis.resources import APP_SCRIPT
from rmwis.solvers.warmup import warm_up_in_background


def app(
    port: Annotated[int | None, typer.Option(min=1, max=65535, help="By default the first free one from 8501.")] = None,
    network: Annotated[bool, typer.Option("--network", help="Let everyone on the local network use it.")] = False,
    browser: Annotated[bool, typer.Option(help="Open the app in a browser.")] = True,
    operators: OperatorsFile = None,
    samples: Annotated[Path | None, typer.Option(metavar="FOLDER", help="Add its instances to the samples.")] = None,
) -> None:
    """Open the app."""
    if operators:
        os.environ[FILE_VARIABLE] = str(operators.absolute())
    if own := host_operators():  # a fault in the file shows here, and not on a visitor's page
        notice(f"Evolution and Compare also offer: {', '.join(operator.name for operator in own)}.")
    if samples:
        add_samples_from(samples)
    warm_up_in_background()
    from streamlit.web.cli import main as streamlit

    if network:
        notice("The app is open to everyone who can reach this computer. It has no login.")
    streamlit(streamlit_arguments(port, network, browser), prog_name="streamlit")


def streamlit_arguments(port: int | None, network: bool, browser: bool) -> list[str]:
    has_screen = sys.platform != "linux" or bool({"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys())
    arguments = ["run", str(APP_SCRIPT), f"--server.headless={not (browser and has_screen)}"]
    arguments.append("--server.fileWatcherType=none")
    if port:
        arguments.append(f"--server.port={port}")
    if network:
        # Given an address, Streamlit asks no outside service for one, and the links that a teacher shares work for all.
        arguments += ["--server.address=0.0.0.0", f"--browser.serverAddress={_network_address()}"]
    return arguments


def _network_address() -> str:
    from streamlit import net_util

    address = net_util.get_internal_ip()
    return address if address and address != "127.0.0.1" else socket.gethostname()
