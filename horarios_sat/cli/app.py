"""The `app` command."""

import os
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import closing

from horarios_sat.cli import common
from horarios_sat.cli.console import Exit, tell
from horarios_sat.formats.files import display_name, read_bytes
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import speaking_plainly, tr

_HIGHEST_PORT = 65535


def add_app_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "file", metavar="FILE", nargs="?", help=tr("to open (default: the last one)")
    )
    parser.add_argument(
        "--port",
        type=common.whole_number(0),
        default=0,
        metavar="N",
        help=tr("default: any free one"),
    )
    parser.add_argument("--no-browser", action="store_true", help=tr("only print the address"))


@speaking_plainly()
def run_app(arguments: Namespace) -> Exit:
    from horarios_sat.app.opening import open_in_background
    from horarios_sat.app.server import Server
    from horarios_sat.app.state import AppState
    from horarios_sat.app.store import WorkStore

    if arguments.port > _HIGHEST_PORT:
        raise InputError(tr("--port {port}: the highest is 65535", port=arguments.port))
    data = read_bytes(arguments.file) if arguments.file else None
    server, store = Server(arguments.port), WorkStore()
    with closing(AppState(store)) as app:
        common.write(f"{server.address}\n")
        tell(
            tr(
                "The app is at that address until Ctrl-C. Work is kept in {folder}.",
                folder=store.folder,
            )
        )
        if not arguments.no_browser:
            threading.Thread(target=webbrowser.open, args=[server.address], daemon=True).start()
        name = os.path.basename(display_name(arguments.file or ""))
        open_in_background(app, name, data)
        server.run(app)
    return Exit.DONE
