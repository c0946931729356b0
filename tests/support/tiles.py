"""A tile server on the loopback address, which takes the place of GSI's."""

import io
import math
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image, ImageDraw

from liqmap.ui.layers.base_maps import built_in_maps, pale_map, save_maps


class _StreetTiles(BaseHTTPRequestHandler):
    """Every tile is white, with blue streets that run north."""

    def do_GET(self):
        self.server.request_count += 1
        if self.server.request_count > self.server.max_answers:
            time.sleep(1)
            return
        tile = Image.new("RGB", (256, 256), "white")
        for x in range(0, 256, 64):
            ImageDraw.Draw(tile).rectangle([x, 0, x + 7, 256], "#2060c0")
        png = io.BytesIO()
        tile.save(png, "PNG")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(png.getvalue())

    def log_message(self, *_):
        """Keep the requests out of the tests' output."""


@contextmanager
def local_pale_map(max_answers=math.inf):
    """Point the pale map at a local server, which stops answering after `max_answers` requests."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _StreetTiles) as server:
        server.request_count = 0
        server.max_answers = max_answers
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
        save_maps([pale_map()._replace(url=f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png")])
        try:
            yield server
        finally:
            save_maps(built_in_maps())
            server.shutdown()
