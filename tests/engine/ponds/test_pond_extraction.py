"""Finding every patch of a colour on a whole map."""

import numpy as np

from liq_core.feedback import SILENT
from liq_core.ponds import extraction
from support.drawn_ponds import draw_pond, overlap, plain_paper


def test_a_pond_across_several_strips_is_one_patch_and_a_small_spot_is_skipped(monkeypatch):
    monkeypatch.setattr(extraction, "_STRIP_PIXELS", 1)
    rng = np.random.default_rng(7)
    pond = draw_pond(plain_paper(rng), rng)
    picture = pond.picture.copy()
    colour = extraction.sample_colour(picture[150:170, 150:170])
    # This spot has 64 pixels, and the minimum is 200.
    picture[5:13, 5:13] = colour

    def read_rows(first, end):
        return picture[first:end]

    patches = list(extraction.extract_patches(read_rows, picture.shape[:2], colour[None], 0.5, 200, SILENT))
    assert len(patches) == 1
    assert overlap(patches[0], pond.true_outline) >= 0.9
