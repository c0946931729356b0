"""A tile server on the loopback address, which stands in for GSI's."""

import io
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

from PIL import Image, ImageDraw

from liqmap.ui.layers.base_maps import built_in_maps, pale_map, save_maps


class _Streets(BaseHTTPRequestHandler):
    """White, with blue streets running north."""

    def do_GET(self):
        self.server.asked += 1
        if self.server.asked > self.server.answers:
            time.sleep(1)
            return
        tile, png = Image.new("RGB", (256, 256), "white"), io.BytesIO()
        for x in range(0, 256, 64):
            ImageDraw.Draw(tile).rectangle([x, 0, x + 7, 256], "#2060c0")
        tile.save(png, "PNG")
        self.send_response(200)
        self.end_headers()
        self.wfile.write(png.getvalue())

    def log_message(self, *_):
        pass


@contextmanager
def pale_map_here(answers=9999):
    """After so many `answers` it falls silent."""
    with ThreadingHTTPServer(("127.0.0.1", 0), _Streets) as server:
        server.asked, server.answers = 0, answers
        threading.Thread(target=server.serve_forever, args=[0.05], daemon=True).start()
        save_maps([pale_map()._replace(url=f"http://127.0.0.1:{server.server_port}/{{z}}/{{x}}/{{y}}.png")])
        try:
            yield server
        finally:
            save_maps(built_in_maps())
            server.shutdown()
