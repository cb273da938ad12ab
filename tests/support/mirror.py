"""A loopback web server for downloads, which can resume them and can be made to fail."""

import threading
import zlib
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer


class _Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        site, asked = self.server, self.headers.get("Range")
        site.requests.append((self.path, asked))
        content = site.files.get(self.path.lstrip("/"))
        if content is None or site.statuses:
            self.send_error(site.statuses.pop(0) if site.statuses else 404)
            return
        content = content.encode() if isinstance(content, str) else content
        tag = f'"{zlib.crc32(content)}"'
        start = (
            int(asked[6:-1])
            if asked and site.resumes and self.headers.get("If-Range") == tag
            else 0
        )
        self.send_response(206 if start else 200)
        self.send_header("ETag", tag)
        self.send_header("Content-Type", site.content_type)
        self.send_header("Content-Length", str(len(content) - start))
        if start:
            self.send_header("Content-Range", f"bytes {start}-{len(content) - 1}/{len(content)}")
        self.end_headers()
        self.wfile.write(content[start : site.breaks_at])

    def log_message(self, *arguments):
        pass


@contextmanager
def mirror():
    """Set `.files` by path. `.breaks_at` cuts every answer at that byte; `.statuses` are errors to
    answer first."""
    site = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
    site.files, site.requests, site.statuses, site.breaks_at, site.resumes = {}, [], [], None, True
    site.url, site.content_type = f"http://127.0.0.1:{site.server_port}", "application/octet-stream"
    threading.Thread(target=site.serve_forever, args=(0.01,), daemon=True).start()
    try:
        yield site
    finally:
        site.shutdown()
        site.server_close()
