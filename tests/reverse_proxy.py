"""nginx on loopback, set up as docs/serve.md says."""

import contextlib
import re
import shutil
import socket
import subprocess
from pathlib import Path

import pytest

from support import wait_until


@contextlib.contextmanager
def proxy(server, folder):
    """Gives the address, with its prefix, under which the server can then be reached."""
    if not (nginx := shutil.which("nginx")):
        pytest.skip("there is no nginx on PATH")
    manual = (Path(__file__).parent.parent / "docs" / "serve.md").read_text(encoding="utf-8")
    location = re.search(r"```nginx\n(.*?)```", manual, re.DOTALL)[1].replace("http://127.0.0.1:8000", server)
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    scratch = [f"{kind}_temp_path {kind};" for kind in ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")]
    (folder / "nginx.conf").write_text(
        "daemon off; master_process off; pid nginx.pid; error_log stderr; events {}\n"
        f"http {{ access_log off; {' '.join(scratch)} server {{ listen 127.0.0.1:{port}; {location} }} }}"
    )
    with subprocess.Popen([nginx, "-p", folder, "-c", "nginx.conf"]) as process:
        try:
            wait_until(lambda: (folder / "nginx.pid").exists() or process.poll() is not None)
            yield f"http://127.0.0.1:{port}/ladders"
        finally:
            process.terminate()
