"""A real nginx on a free loopback port."""

import socket
import tempfile
from pathlib import Path

from tests.support.ports import free_port
from tests.support.servers import Process, tool

CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {{}}
http {{
    access_log access.log;
    client_body_temp_path body;
    proxy_temp_path proxy;
    fastcgi_temp_path fastcgi;
    uwsgi_temp_path uwsgi;
    scgi_temp_path scgi;
    {servers}
}}
"""


class Nginx(Process):
    """`servers` are its `server` blocks, with ADDRESS for where to listen."""

    def __init__(self, servers):
        port = free_port()
        self.address = f"127.0.0.1:{port}"
        self._home = tempfile.TemporaryDirectory(prefix="motjuste-nginx-")
        self._prefix = Path(self._home.name)
        configuration = self._prefix / "nginx.conf"
        servers = servers.replace("ADDRESS", self.address)
        configuration.write_text(CONFIGURATION.format(servers=servers))
        command = [tool("nginx"), "-p", self._prefix, "-c", configuration, "-e", "stderr"]
        super().__init__(command, port)

    def answers(self):
        with socket.create_connection(("127.0.0.1", self.port), timeout=1):
            return True

    def requests_logged(self, start):
        """How many of the requests so far start like this: `POST /read`."""
        return (self._prefix / "access.log").read_text().count(f'"{start}')

    def __exit__(self, *error):
        super().__exit__(*error)
        self._home.cleanup()
